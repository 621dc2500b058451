/** Natural modes from a CalculiX result file. Its records have fixed columns, and its lengths no units. */
import { InputError } from '../errors.ts';
import { chooseMode, type ModeData } from './mode.ts';
import { parseNumber } from './numbers.ts';

/** A block of values by node: the line of its heading, and what that promises. */
interface Block {
  line: number;
  count: number;
  /** Of a node's number. */
  width: number;
}

interface Mode extends Pick<ModeData, 'frequency' | 'nodalDiameter'> {
  number: number;
  /** The real part, then any imaginary one. */
  parts: Block[];
}

/** Numbers touch each other, and some compilers write three digits of exponent. */
const real = /[-+]?\d\.\d+[ED][-+]\d+?(?=\d\.|\D|$)/gi;

function blockAt(path: string, lines: readonly string[], line: number): Block {
  const format = Number(lines[line].slice(73));
  if (format > 1)
    throw new InputError(
      `${path}:${line + 1}: the results are binary. Ask CalculiX for text: *NODE FILE in place of *NODE OUTPUT.`,
    );
  return { line, count: Number(lines[line].slice(24, 36)), width: format ? 10 : 5 };
}

function vectorsOf(path: string, lines: readonly string[], { line, count, width }: Block): Map<number, number[]> {
  const vectors = new Map<number, number[]>();
  let at = line + 1;
  for (; at < lines.length && /^ -[145]|^\s*$/.test(lines[at]); at++) {
    if (lines[at][2] !== '1') continue;
    const values = (lines[at].slice(3 + width).match(real) ?? []).map(parseNumber);
    if (values.length < 3 || values.some(Number.isNaN))
      throw new InputError(
        `${path}:${at + 1}: expected a node and 3 numbers but found "${lines[at].slice(0, 60)}". Copy or export the file again.`,
      );
    vectors.set(Number(lines[at].slice(3, 3 + width)), values.slice(0, 3));
  }
  if (vectors.size < count)
    throw new InputError(
      `${path}:${line + 1}: ${count} nodes are promised, but only ${vectors.size} follow. The file is cut off: copy or export it again.`,
    );
  if (at === lines.length)
    throw new InputError(`${path}:${at}: the file is cut off within a block. Copy or export it again.`);
  return vectors;
}

function contentsOf(path: string, lines: readonly string[]): { nodes?: Block; modes: Mode[] } {
  const modes: Mode[] = [];
  let nodes: Block | undefined;
  let parameters: Record<string, number> = {};
  lines.forEach((text, line) => {
    if (text.startsWith('    2C')) nodes = blockAt(path, lines, line);
    else if (text.startsWith('    1P')) parameters[text.slice(6, 12).trim()] = Number(text.slice(12));
    else if (text.startsWith('  100C')) {
      const name = text.includes('MODAL')
        ? lines
            .slice(line + 1, line + 4)
            .find((next) => next.trim())
            ?.slice(5, 13)
            .trim()
        : '';
      if (name === 'DISP')
        modes.push({
          number: parameters.MODE ?? modes.length + 1,
          frequency: parseNumber(text.slice(12, 24).trim()) || undefined,
          nodalDiameter: parameters.HID >= 0 ? parameters.HID : undefined,
          parts: [],
        });
      if (name === 'DISP' || name === 'DISPI') modes.at(-1)?.parts.push(blockAt(path, lines, line));
      parameters = {};
    }
  });
  // Each step, and each nodal diameter, counts from 1.
  const repeats = new Set(modes.map(({ number }) => number)).size < modes.length;
  return { nodes, modes: repeats ? modes.map((mode, m) => ({ ...mode, number: m + 1 })) : modes };
}

export function parseFrd(text: string, path: string, number?: number): ModeData {
  const lines = text.toUpperCase().split('\n');
  const { nodes, modes } = contentsOf(path, lines);
  if (!nodes) throw new InputError(`${path}: the file has no block of nodes. Give the .frd file that CalculiX wrote.`);
  const positions = vectorsOf(path, lines, nodes);
  if (modes.length === 0)
    throw new InputError(`${path}: the file has no mode shapes. Ask for U under *NODE FILE in a *FREQUENCY step.`);
  const { frequency, nodalDiameter, parts } = chooseMode(path, modes, number);
  const shifts = parts.map((part) => vectorsOf(path, lines, part));
  const known = [...positions.keys()].filter((node) => shifts.every((part) => part.has(node)));
  return {
    points: known.map((node) => positions.get(node)!),
    displacements: known.map((node) => shifts.flatMap((part) => part.get(node)!)),
    frequency,
    nodalDiameter,
  };
}

export function frdNodes(path: string, lines: readonly string[]): Map<number, number[]> {
  const { nodes } = contentsOf(path, lines);
  return nodes ? vectorsOf(path, lines, nodes) : new Map();
}
