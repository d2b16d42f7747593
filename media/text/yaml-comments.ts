import { type Document, isScalar, visit } from 'yaml';

const textKeys =
  /^(title|description|name|card|subtitle|chapter|text|file|image|narration|webcam|music|captions|chapters|background|accent|colour|label|on)$/;

/** The unquoted texts that a " #" cut short, as in `title: Fixing bug #42`. A remark such as "# see below" is not one. */
export function cutValues(
  document: Document,
  text: string,
): { key: string; value: string; comment: string; offset: number }[] {
  const found: ReturnType<typeof cutValues> = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !textKeys.test(String(key.value)) || !isScalar(value) || value.type !== 'PLAIN') return;
      const [offset = 0, end = 0] =
        value.value === null ? [key.range?.[1] ?? 0, (key.range?.[1] ?? 0) + 1] : (value.range ?? []);
      const [, comment] = /^(?:[ \t]+(?=#\S)| (?=# ?\d))(#.*)/.exec(text.slice(end, end + 1000)) ?? [];
      if (comment)
        found.push({ key: String(key.value), value: String(value.value ?? ''), comment: comment.trimEnd(), offset });
    },
  });
  return found;
}
