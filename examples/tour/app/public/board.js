const $ = (selector) => document.querySelector(selector);
const initials = (name) => name.replace(/(\S)\S*\s*/g, '$1');

async function api(path, form) {
  const post = form && { method: 'POST', body: JSON.stringify(Object.fromEntries(new FormData(form))) };
  return (await fetch(`/api/${path}`, post)).json();
}

/** A copy of a template, with a text for each selector. */
function fill(template, team, texts) {
  const item = $(template).content.firstElementChild.cloneNode(true);
  item.dataset.team = team;
  for (const [selector, text] of Object.entries(texts)) item.querySelector(selector).textContent = text;
  return item;
}

function projectCard({ name, team, owner, done, tasks }) {
  const card = fill('#project', team, {
    h3: name,
    '.team': team,
    '.count': `${done} of ${tasks} tasks`,
    '.avatar': initials(owner),
  });
  card.style.setProperty('--done', done / tasks);
  return card;
}

const memberRow = ({ name, team, role }) =>
  fill('#member', team, { strong: name, '.team': team, '.role': role, '.avatar': initials(name) });

function filter() {
  const cards = [...$('#projects').children];
  const wanted = $('#search').value.toLowerCase();
  for (const card of cards) card.hidden = !card.textContent.toLowerCase().includes(wanted);
  const shown = cards.filter((card) => !card.hidden).length;
  $('#summary').textContent = wanted ? `${shown} of ${cards.length} match` : `${cards.length} in progress`;
}

async function load() {
  const { error, projects, members, apiKey } = await api('board');
  $('#sign-in').hidden = !error;
  $('#board').hidden = Boolean(error);
  if (error) return;
  $('#projects').replaceChildren(...projects.map(projectCard));
  $('#members').replaceChildren(...members.map(memberRow));
  $('#api-key').textContent = apiKey;
  filter();
}

$('#sign-in').addEventListener('submit', async (event) => {
  event.preventDefault();
  $('output').textContent = (await api('session', event.target)).error ?? '';
  await load();
});

$('#new').addEventListener('click', () => {
  $('#create').reset();
  $('dialog').showModal();
});
$('#cancel').addEventListener('click', () => $('dialog').close());

$('#create').addEventListener('submit', async (event) => {
  event.preventDefault();
  const card = projectCard(await api('projects', event.target));
  card.classList.add('fresh');
  $('#projects').prepend(card);
  filter();
  $('dialog').close();
  $('#toast').classList.add('shown');
  setTimeout(() => $('#toast').classList.remove('shown'), 3500);
});

$('#search').addEventListener('input', filter);
addEventListener('keydown', (event) => {
  if (event.key !== 'k' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  $('#search').focus();
});

await load();
