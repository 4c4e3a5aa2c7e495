import { join } from 'node:path';
import ts from 'typescript';
import { root } from './compilers.js';

/** The language service that an editor talks to, on one file inside the project. */
export function openInEditor(code: string, options: ts.CompilerOptions = { strict: true }) {
  const file = join(root, 'test/in-editor.ts').replaceAll('\\', '/');
  const read = (name: string) => (name === file ? code : ts.sys.readFile(name));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name) ?? ''),
    getCompilationSettings: () => ({
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      types: [],
      ...options,
    }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return {
    completionsAt: (at: number) =>
      service
        .getCompletionsAtPosition(file, at, { includeCompletionsWithInsertText: true })
        ?.entries.map(({ name }) => name)
        .sort() ?? [],
    commentAt: (at: number) =>
      ts.displayPartsToString(service.getQuickInfoAtPosition(file, at)?.documentation),
    /** The positions that a rename changes. One in another file is given by that file's name. */
    renamedFrom: (at: number) =>
      service
        .findRenameLocations(file, at, false, false, {})
        ?.map(({ fileName, textSpan }) => (fileName === file ? textSpan.start : fileName)) ?? [],
    errors: () =>
      service
        .getSemanticDiagnostics(file)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  };
}
