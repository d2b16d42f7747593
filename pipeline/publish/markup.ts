import escapeHtml from 'escape-html';

/** HTML that is safe as it stands. All other values are escaped when they are put into a template. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Markup | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join('');
  if (part instanceof Markup) return part.text;
  return part === false || part === undefined ? '' : escapeHtml(String(part));
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((text, index) => text + render(parts[index])).join(''));
}

/** Text for a Markdown link's label, where punctuation would otherwise be formatting. */
export function markdownText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]()#!|~$]/g, '\\$&')
    .replace(/[&<>]/g, escapeHtml);
}
