// No API tells whether an object has private state, so this reads the source of its class.

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /(["'`])(?:\\[^]|(?!\1)[^\\])*\1/;
// A slash starts a regular expression only where a value is expected.
const REGEX = /\/(?<=(?:[=(,:;!&|?[{>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\//;
const NOT_CODE = new RegExp(`${COMMENT.source}|${STRING.source}|${REGEX.source}`, 'g');

const INSTANCE_PRIVATE = /#(?<!(?:\.|\bstatic\s+(?:\w+\s+)?\*?\s*)#)[\w$\x80-\uffff]+/g;
const PLAINLY_DECLARED = /[{};]\s*#[\w$]+\s*[=;(}]/;
// Compilers lower `#x` to a WeakMap or WeakSet keyed by `this`, directly or through a helper.
const LOWERED_PRIVATE =
  /private_?(?:field|method|add)\w*\)?\(this\b|(?<![.\w$])(?:[\w$]+\.set\(this,|_[\w$]+\.add\(this\))/i;

/** Whether instances of a class keep state that a copy of their fields would miss. */
export function hasHiddenState(classSource: string): boolean {
  const code = classSource.replace(NOT_CODE, '""');
  const declared = code.match(INSTANCE_PRIVATE) ?? [];
  // Nested templates can pass for code, so a name counts only if it is also used, or is plainly a member.
  const isUsed = declared.some((name) => classSource.includes(`.${name}`));
  return isUsed || PLAINLY_DECLARED.test(code) || LOWERED_PRIVATE.test(code);
}
