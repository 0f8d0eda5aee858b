import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes.js';

export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** A page's fenced blocks. `file` is the name under which the text before one says to save it. */
export function blocksOf(page) {
  const parts = textOf(page).split(/^```(\w*)\n(.*?)^```$/ms);
  return Array.from({ length: (parts.length - 1) / 3 }, (_, i) => {
    const [before, language, text] = parts.slice(3 * i);
    return { page, language, text, file: /this as `([\w.-]+)`[^`]*$/.exec(before)?.[1] };
  });
}

/** A shell script that does what the blocks say, in order. */
export const scriptOf = (blocks) =>
  blocks
    .map(({ language, text, file }) =>
      file ? `cat > ${file} <<'END_OF_FILE'\n${text}END_OF_FILE\n` : language === 'sh' ? text : '',
    )
    .join('');
