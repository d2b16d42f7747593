import { setTimeout } from 'node:timers/promises';

// The benchmark's tour of examples/tour, as a project spells it, and the same steps for plain Playwright.

export const viewport = { width: 1280, height: 720 };
export const port = 47614;
export const url = `http://127.0.0.1:${port}`;

export const setup = [
  { type: { into: 'Email', text: 'noor@lantern.test' } },
  { type: { into: 'Password', text: 'demo' } },
  { click: 'Sign in' },
  { expect: '8 in progress' },
];

/** Each round ends in a pause on the whole board, with the pointer in the header. Sharpness is measured there. */
export const rounds = [
  ['Spring launch', 'Design', 'Help centre'],
  ['Partner offers', 'Marketing', 'Icon library'],
  ['Live chat trial', 'Support', 'Brand refresh'],
].map(([name, team, other]) => [
  { click: 'New project' },
  { type: { into: 'Name', text: name } },
  { select: { from: 'Team', option: team } },
  { click: 'Create' },
  { expect: 'Project created' },
  { hover: other },
  { scroll: 'bottom' },
  { scroll: 'top' },
  { type: { into: 'Search projects', text: team } },
  { press: 'Escape' },
  { wait: 2 },
]);

/** Each takes a step's value, and the seconds that it may use. */
const actions = {
  click: (page, name) => page.getByRole('button', { name, exact: true }).click(),
  hover: (page, text) => page.getByText(text).hover(),
  expect: (page, text) => page.getByText(text).waitFor(),
  press: (page, key) => page.keyboard.press(key),
  select: (page, { from, option }) => page.getByLabel(from).selectOption(option),
  scroll: (page, end) => page.evaluate((top) => scrollTo({ top, behavior: 'smooth' }), end === 'top' ? 0 : 1e4),
  type: async (page, { into, text }, seconds) => {
    await page.getByLabel(into).click();
    await page.keyboard.type(text, { delay: (500 * seconds) / text.length });
  },
  wait: () => {},
};

/** Plays steps so that each ends at its time in `ends`, or without those as fast as they go. */
export async function play(page, steps, ends = []) {
  const started = performance.now();
  for (const [index, step] of steps.entries()) {
    const left = () => Math.max(0, (ends[index] ?? 0) - (performance.now() - started) / 1000);
    const [[kind, value]] = Object.entries(step);
    await actions[kind](page, value, left());
    await setTimeout(1000 * left());
  }
}
