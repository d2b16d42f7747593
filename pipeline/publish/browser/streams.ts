// Plays HLS through hls.js. Where that cannot run, as on older iPhones, the browser plays it itself.
declare const Hls: {
  isSupported(): boolean;
  new (config: object): { loadSource(url: string): void; attachMedia(video: HTMLVideoElement): void };
};

for (const source of document.querySelectorAll<HTMLSourceElement>(
  'video:not([data-streaming]) > source[type$="mpegurl"]:first-child',
)) {
  const video = source.parentElement as HTMLVideoElement;
  if (!Hls.isSupported() || location.protocol === 'file:') continue;
  video.dataset.streaming = '';
  // Attaching resets the video, which a visitor may have started while this script was on its way.
  const { paused, currentTime } = video;
  const stream = new Hls({ enableWorker: false, startPosition: currentTime || -1 });
  stream.loadSource(source.src);
  stream.attachMedia(video);
  if (!paused) video.play().catch(String);
}
