/// <reference types="jasmine" />
import { createBuilder, ref } from 'deepwith';
import { mock } from 'node:test';
import sinon from 'sinon';
import { vi } from 'vitest';

interface Form {
  onSave: (id: number) => void;
  onCancel?: () => boolean;
}

// A mock with no signature of its own fits wherever a function does.
const form = createBuilder<Form>({ onSave: vi.fn(), onCancel: mock.fn() });
form.with.onSave(vi.fn()).with.onSave(mock.fn()).with.onSave(sinon.spy());
form.with.onCancel(vi.fn()).with.onCancel(mock.fn()).with.onCancel(sinon.stub()).with.onCancel(ref(vi.fn()));
form.build({ onSave: vi.fn(), onCancel: vi.fn() });
// @ts-expect-error a mock is no number
createBuilder({ n: 1 }).build({ n: vi.fn() });

declare const spy: jasmine.Spy;
form.with.onSave(spy).with.onCancel(spy).build({ onCancel: spy });
