/** What a terminal would act on: escape codes, line breaks, and the marks that turn text around. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** One line, with each control character written out. The form is also JSON's, so JSON keeps its meaning. */
export function printable(line: string): string {
  return line.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A message may have several lines, as when a parser quotes the file. */
export function printableMessage(message: string): string {
  return printable(message.replace(/\s*[\r\n]\s*/g, ' ').trim());
}
