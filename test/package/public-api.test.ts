// Whatever is listed here is promised to users. Adding is fine; a name that goes or changes is a break.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/compilers.js';
import { ERROR_CODES } from '../support/errors.js';

const words = (text) => text.trim().split(/\s+/).sort();
const API = {
  index: {
    values:
      words(`BuilderError append belongsTo createBuilder createStrictBuilder cycle default derive each invalid listOf mergeBuilders
      nullable oneOf optional patch perBuild random ref replace required resetBuilders sequence union unique`),
    types:
      words(`Appending BaseContext BuildContext Builder BuilderErrorCode BuilderOptions Chain CloneStrategy Factory Generated IBuilder Input
      Merged NameTheFactorysTypeOrAnnotateThisParameter Optional Patch Patching ResetOptions Resolved StrictBuilder
      StrictFactory StrictStart`),
  },
  clone: {
    values: words('cloneStrategies compareCloneStrategies'),
    types: words('CloneComparison CloneLoss'),
  },
  schema: {
    values: words('fromOpenApi fromSchema invalidVariants'),
    types: words('Builder Chain Factory InvalidVariant SchemaOptions'),
  },
  faker: { values: words('fake'), types: words('FakeOptions') },
  'faker/en': { values: words('fake'), types: [] },
};

const declarations = (entry) => join(root, `dist/${entry.replace('/', '-')}.d.ts`);
const program = ts.createProgram(Object.keys(API).map(declarations), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations(entry))));

test.each(Object.entries(API))(
  '%s exports these names, each with a comment',
  async (entry, { values, types }) => {
    const module = await import(entry === 'index' ? 'deepwith' : `deepwith/${entry}`);
    expect(Object.keys(module).sort()).toEqual(values);
    expect(
      exportsOf(entry)
        .map(({ name }) => name)
        .sort(),
    ).toEqual([...values, ...types].sort());
    const bare = exportsOf(entry).filter(
      (name) => !checker.getAliasedSymbol(name).getDocumentationComment(checker).length,
    );
    expect(bare.map(({ name }) => name)).toEqual([]);
  },
);

test('the error codes are these', () => {
  const codes = checker.getDeclaredTypeOfSymbol(
    exportsOf('index').find(({ name }) => name === 'BuilderErrorCode'),
  ) as any;
  expect(codes.types.map(({ value }) => value).sort()).toEqual([...ERROR_CODES].sort());
});
