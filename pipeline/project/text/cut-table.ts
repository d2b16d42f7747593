import papa from 'papaparse';
import { displayPath } from '../../../media/files/paths.js';
import { quote } from '../../../presets/problems.js';
import { LineFaults } from '../../input/lines.js';
import type { ListedRange } from '../../model/job.js';
import { parseTime } from '../../model/timeline/time.js';

interface Row {
  line: number;
  cells: string[];
  broken: boolean;
}

/** A spreadsheet shows 0:01:30 as 12:01:30 AM in some regions, and may use an exponent. */
function timeIn(cell = ''): number | undefined {
  if (/^\d[.,]\d+E[+-]\d+$/i.test(cell)) return parseTime(Number(cell.replace(',', '.')).toFixed(6));
  const [, hour, rest, half] = /^(\d\d?)(:\d\d:[\d.,]+)\s*([ap])\.?m\.?$/i.exec(cell) ?? [];
  return parseTime(half ? `${(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0)}${rest}` : cell);
}

function rowsOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let [line, start] = [1, 0];
  papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      const cells = data.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      if (cells.some(Boolean) && !/^(#\s|sep=)/i.test(cells[0] ?? ''))
        rows.push({ line, cells, broken: errors.length > 0 });
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
    },
  });
  return rows;
}

const timesIn = ({ cells }: Row): number => Math.min(2, cells.filter((cell) => timeIn(cell) !== undefined).length);

interface Columns {
  start: number;
  end: number;
  /** The second time is a length. */
  lasting: boolean;
  count: number;
}

function columnsNamed({ cells }: Row): Columns | undefined {
  const named = (pattern: RegExp): number => cells.findIndex((cell) => pattern.test(cell) && cell.length < 30);
  const [start, end, length] = [
    named(/^(start|begin|(in|from)\b)/i),
    named(/^(end|stop|(out|to)\b)/i),
    named(/^(duration|length)/i),
  ];
  return start >= 0 && Math.max(end, length) >= 0
    ? { start, end: end < 0 ? length : end, lasting: end < 0, count: cells.length }
    : undefined;
}

/** A title, or a header in another language. A row with anything like a time in its first two cells is neither. */
function isWords({ cells }: Row): boolean {
  return cells
    .slice(0, 2)
    .every(
      (cell, index) =>
        !/^[-+.]?\d/.test(cell) || (index === 0 && /^\S+\s+\p{L}{3}/u.test(cell) && !/\d[:.,-]\d/.test(cell)),
    );
}

/** The ranges to keep in a CSV or TSV file, as a person or a spreadsheet writes it. */
export function readTable(text: string, file: string): ListedRange[] {
  const score = (rows: Row[]): number =>
    rows.filter((row) => timesIn(row) === 2 || (timesIn(row) === 1 && row.cells.slice(0, 2).includes(''))).length;
  const readings = ['\t', ';', ','].map((delimiter) => ({ delimiter, rows: rowsOf(text, delimiter) }));
  const { delimiter, rows } = readings.reduce((best, each) => (score(each.rows) > score(best.rows) ? each : best));
  const faults = new LineFaults(file);
  const headerAt = rows.findIndex((row) => timesIn(row) === 0 && columnsNamed(row));
  const header = rows.slice(0, headerAt + 1).every((row) => timesIn(row) < 2) ? rows[headerAt] : undefined;
  const { start, end, lasting, count } = (header && columnsNamed(header)) ?? {
    start: 0,
    end: 1,
    lasting: false,
    count: 3,
  };
  if (header && /frame|\bms\b|milli|min/i.test(`${header.cells[start]} ${header.cells[end]}`))
    faults.add(header.line, 'the times are not in seconds. Export them as seconds or as clock times.');
  const usesFullStops = rows.some(({ cells }) =>
    [cells[start], cells[end]].some((cell) => /^\d+\.\d+$/.test(cell ?? '')),
  );
  const firstData = header ? headerAt + 1 : rows.findIndex((row, index) => index > 1 || !isWords(row));
  const kept = (firstData < 0 ? [] : rows.slice(firstData)).map(({ line, cells, broken }, index, all) => {
    const from = cells[start] === '' && index === 0 ? 0 : timeIn(cells[start]);
    // LosslessCut leaves out the end of a range that runs to the end of the file, but also that of a marker.
    const open = cells[end] === '' && cells[start] !== '' && index === all.length - 1;
    const second = open ? Number.POSITIVE_INFINITY : timeIn(cells[end]);
    const to = second !== undefined && lasting ? (from ?? 0) + second : second;
    const row = quote(cells.join(delimiter));
    if (
      delimiter === ',' &&
      cells.findLastIndex(Boolean) >= count &&
      /^\d[\d:]*$/.test(cells[2] ?? '') &&
      !cells.slice(0, 2).join().includes('.')
    )
      faults.add(line, `${row} seems to have commas both in its times and between them. Use full stops in the times.`);
    else if (usesFullStops && [cells[start], cells[end]].some((cell) => /^\d{1,3},\d{3}$/.test(cell ?? '')))
      faults.add(line, `${row} has a comma that could mark thousands or decimals. Remove it, or use a full stop.`);
    else if (broken || from === undefined || to === undefined || to <= from)
      faults.add(
        line,
        `${row} cannot be read. Write a start and a later end, such as 1:05,1:30.5,Name${broken ? ', and close its quotes' : ''}.`,
      );
    return { from: from ?? 0, to: to ?? 0, place: `${displayPath(file)}:${line}: the range` };
  });
  faults.throwIfAny();
  return kept;
}
