// The only place that touches mathjs: text to syntax tree. Its evaluator is never called.

import { create, type MathNode, parseDependencies } from 'mathjs/number';
import { FormulaError } from './expression.js';

const math = create({ parseDependencies });

export function parseSyntax(text: string): MathNode {
  if (text.trim() === '') throw new FormulaError('the formula is empty.');
  // Both replacements keep every character in its column.
  const line = text.replace(/\s/g, ' ').replaceAll('**', '^ ');
  try {
    return math.parse(line);
  } catch (error) {
    const cause = (error as Error).message.replace(/ \(char (\d+)\)/, ' at column $1');
    throw new FormulaError(`the formula does not parse. ${cause}.`);
  }
}

/** The formula as it was understood, with every product spelt out. */
export function spellOut(node: MathNode): string {
  return node.toString({ implicit: 'show' });
}
