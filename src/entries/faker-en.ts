export { fake } from '../faker/english.js';
