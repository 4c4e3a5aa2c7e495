// Whatever is listed here is promised to users. Adding is fine; a name that goes or changes is a break.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/compilers.js';
import { ERROR_CODES } from '../support/errors.js';

const words = (text) => text.trim().split(/\s+/).sort();
const API = {
  index: {
    values:
      words(`BuilderError append belongsTo createBuilder createPartialBuilder createStrictBuilder cycle default derive each invalid listOf mergeBuilders
      nullable oneOf optional patch perBuild random ref replace required resetBuilders sequence union unique`),
    types:
      words(`Appending BaseContext BuildContext Builder BuilderErrorCode BuilderOptions Chain CloneStrategy Factory Generated IBuilder Input
      Merged NameTheFactorysTypeOrAnnotateThisParameter Optional Part Patch Patching ResetOptions Resolved StrictBuilder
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

const reference = readFileSync(join(root, 'docs/reference.md'), 'utf8');
const sections = reference.split(/^## /m).map((text) => ({
  title: text.split('\n')[0].split(/[^\w/]+/),
  /** The names that the first cells of its rows begin with, as `int` in `random.int(min?, max?)`. */
  names: [...text.matchAll(/^\| (`.*?`) +\|.*\]\(.*\) +\|$/gm)].flatMap(([, cell]) =>
    [...cell.matchAll(/(?:^|, )`(?:(?:random|cloneStrategies)\.)?(\w+)/g)].map(([, name]) => name),
  ),
}));

test('the reference has a row or a section for every export', () => {
  const listed = sections.flatMap(({ title, names }) => [...title, ...names]);
  const exported = Object.keys(API).flatMap((entry) => exportsOf(entry).map(({ name }) => name));
  expect(exported.filter((name) => name !== 'default' && !listed.includes(name))).toEqual([]);
});

test.each([
  ...words('Factory Builder BuilderOptions ResetOptions BuildContext BaseContext BuilderError random').map(
    (name) => ['index', name],
  ),
  ['schema', 'SchemaOptions'],
  ['schema', 'InvalidVariant'],
  ['faker', 'FakeOptions'],
  ...words('cloneStrategies CloneComparison CloneLoss').map((name) => ['clone', name]),
])('in %s, each member of %s has a row in the reference, and a comment', (entry, name) => {
  const symbol = checker.getAliasedSymbol(exportsOf(entry).find((one) => one.name === name));
  const type =
    symbol.flags & ts.SymbolFlags.Variable
      ? checker.getTypeOfSymbol(symbol)
      : checker.getDeclaredTypeOfSymbol(symbol);
  const isOurs = (member) =>
    member.declarations.every((one) => !program.isSourceFileDefaultLibrary(one.getSourceFile()));
  const members = type.getProperties().filter((member) => isOurs(member) && !member.name.startsWith('~'));
  const titles = name === 'SchemaOptions' ? [name, 'BuilderOptions'] : [name];
  const listed = sections
    .filter(({ title }) => titles.some((one) => title.includes(one)))
    .flatMap(({ names }) => names);
  expect(members.length).toBeGreaterThan(0);
  expect(members.map((member) => member.name).filter((member) => !listed.includes(member))).toEqual([]);
  expect(
    members.filter((member) => !member.getDocumentationComment(checker).length).map((member) => member.name),
  ).toEqual([]);
});
