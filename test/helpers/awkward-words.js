/** Arguments that each shell would change or split if they were not quoted. */
export const awkwardWords = [
  'my take.mov',
  "Bob's",
  'a&b|c<d>e',
  '100%',
  '%PATH%',
  '$HOME',
  'a^b',
  '(x);y,z=1',
  'C:\\a b\\',
];
