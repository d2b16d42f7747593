/** Chromium's switches for a take, which leave nothing to real time. */
export const takeFlags = [
  '--disable-smooth-scrolling',
  // A GIF shows its first frame.
  '--blink-settings=imageAnimationPolicy=2',
  // A frame is whole before it is drawn, and has the same pixels whatever was drawn before it.
  '--disable-checker-imaging',
  '--disable-partial-raster',
  '--disable-threaded-animation',
  // A screenshot need not wait for a screen's refresh.
  '--disable-frame-rate-limit',
  '--disable-gpu-vsync',
  // A page's frames share its process, so one command stops all of their animations.
  '--disable-site-isolation-trials',
];
