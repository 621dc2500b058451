/** Loads as cards for a step of CalculiX. */

export interface LoadLine {
  /** An element and the label of its face, or a node and a direction from 1. */
  target: [number, string | number];
  value: readonly [re: number, im: number];
}

export interface LoadCards {
  /** Users' text cannot leave its comment. */
  comments: string[];
  card: 'DLOAD' | 'CLOAD';
  /** A static load has no imaginary part, and no load cases. */
  isStatic: boolean;
  lines: LoadLine[];
}

/** Longer lines are split by CalculiX's reader. */
const commentLength = 120;

export function formatLoadCards({ comments, card, isStatic, lines }: LoadCards): string {
  const block = (heading: string, part: number): string[] => [
    heading,
    ...lines.map(({ target, value }) => `${target.join(', ')}, ${value[part].toExponential(8)}`),
  ];
  const blocks = isStatic
    ? block(`*${card}`, 0)
    : [0, 1].flatMap((part) => block(`*${card}, LOAD CASE=${part + 1}`, part));
  const heading = comments.map(
    (comment) => `** ${comment.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').slice(0, commentLength)}`,
  );
  return `${[...heading, ...blocks].join('\n')}\n`;
}
