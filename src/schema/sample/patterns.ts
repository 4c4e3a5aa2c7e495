// json-schema-faker takes most escapes in a pattern for literal text. This spells them out for it.
import { toRegExp } from '../read/keywords.js';

const ESCAPE =
  /\\(?:[pP]\{[^}]+\}|u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|0(?!\d)|[^])|[[\]]/g;
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', v: '\v', 0: '\0' };
const SAMPLES_OF_A_PROPERTY = 26;
/** `\cA` is 1, and so is `\ca`. */
const CONTROL_CODES = 32;
const [SPACE, END_OF_ASCII, FIRST_SURROGATE] = [0x20, 0x7f, 0xd800];

/** The same pattern, or a narrower one, with the characters that its escapes stand for. */
export function spellOut(pattern: string): string {
  let isInClass = false;
  const hasProperties = toRegExp(pattern).unicode;
  return pattern.replace(ESCAPE, (token) => {
    const letter = token[1];
    if (!letter) isInClass = token === '[';
    if (/^\\p\{/i.test(token) && hasProperties) {
      const members = membersOf(token).map(literal).join('');
      return isInClass ? members : `[${members}]`;
    }
    if (token.length > 2 && letter === 'c') return String.fromCharCode(token.charCodeAt(2) % CONTROL_CODES);
    if (token.length > 2 && (letter === 'u' || letter === 'x'))
      return literal(String.fromCodePoint(parseInt(token.replace(/^..|[{}]/g, ''), 16)));
    return (letter && CONTROLS[letter]) ?? token;
  });
}

function literal(char: string): string {
  return /[\\^$.*+?()[\]{}|/-]/.test(char) ? `\\${char}` : char;
}

/** The first printable characters that have a Unicode property. */
function membersOf(property: string): string[] {
  const test = new RegExp(property, 'u');
  const members: string[] = [];
  for (let code = SPACE; code < FIRST_SURROGATE && members.length < SAMPLES_OF_A_PROPERTY; code++) {
    // Plain ones read best, so the search ends with them if there are any.
    if (code === END_OF_ASCII && members.length) break;
    if (test.test(String.fromCharCode(code))) members.push(String.fromCharCode(code));
  }
  return members;
}
