export { fake, type FakeOptions } from '../faker/fake.js';
