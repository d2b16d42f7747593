import path from 'node:path';
import stringWidth from 'fast-string-width';

export function clock(seconds: number, decimals = 2): string {
  const rounded = Number(seconds.toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

export function size(bytes: number): string {
  if (bytes < 999_500) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

export function displayPath(file: string): string {
  if (/^https?:\/\//.test(file)) return file;
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('..') ? file : relative || '.';
}

export function table(rows: string[][], indent = ''): string {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, i) => Math.max(stringWidth(cell), most[i] ?? 0)),
    [],
  );
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, i) => cell + ' '.repeat((widths[i] ?? 0) - stringWidth(cell)))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}
