// Switches between fitting the window and pixel for pixel, and between the languages of the captions.
(() => {
  const video = document.querySelector('video');
  const button = document.querySelector('.actual-size');
  if (!video || !button) return;
  const root = document.documentElement;

  const toggle = (): void => {
    root.style.setProperty('--actual', `${video.width / devicePixelRatio}px`);
    button.setAttribute('aria-pressed', `${root.classList.toggle('actual')}`);
  };
  button.addEventListener('click', toggle);
  document.addEventListener('keydown', (event) => {
    const typing = (event.target as Element).matches('input, textarea, select');
    if (event.key === 'z' && !typing && !event.ctrlKey && !event.metaKey && !event.altKey) toggle();
  });

  const choice = document.querySelector<HTMLSelectElement>('.facts select');
  choice?.addEventListener('change', () => {
    for (const [index, { track }] of [...video.querySelectorAll<HTMLTrackElement>('track[kind=captions]')].entries())
      track.mode = index === choice.selectedIndex ? 'showing' : 'disabled';
  });
})();
