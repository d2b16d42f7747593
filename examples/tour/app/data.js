// What the app holds when it starts. Every name and the key are made up.

const project = ([name, team, owner, done, tasks]) => ({ name, team, owner, done, tasks });

export const projects = [
  ['Mobile checkout', 'Engineering', 'Noor Haddad', 18, 24],
  ['Brand refresh', 'Design', 'Mei Tanaka', 9, 20],
  ['Help centre', 'Support', 'Tomas Berg', 14, 15],
  ['Autumn webinar', 'Marketing', 'Ines Duarte', 3, 12],
  ['Search filters', 'Engineering', 'Kofi Mensah', 11, 19],
  ['Icon library', 'Design', 'Mei Tanaka', 26, 40],
  ['Status page', 'Support', 'Tomas Berg', 2, 9],
  ['Customer stories', 'Marketing', 'Ines Duarte', 5, 8],
].map(project);

export const members = [
  { name: 'Noor Haddad', team: 'Engineering', role: 'Owner' },
  { name: 'Mei Tanaka', team: 'Design', role: 'Editor' },
  { name: 'Kofi Mensah', team: 'Engineering', role: 'Editor' },
  { name: 'Ines Duarte', team: 'Marketing', role: 'Editor' },
  { name: 'Tomas Berg', team: 'Support', role: 'Viewer' },
];

export const apiKey = 'lantern-example-4f9c-27ab-d013';
