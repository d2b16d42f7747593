const installCommands: Partial<Record<NodeJS.Platform, string>> = {
  // Homebrew's plain "ffmpeg" leaves out several libraries.
  darwin: 'with "brew install ffmpeg-full"',
  win32: 'with "winget install Gyan.FFmpeg"',
};

/** How to get an ffmpeg that has every encoder, filter and device that we use. */
export function installAdvice(platform = process.platform): string {
  return `Install a full ffmpeg ${installCommands[platform] ?? "from your system's packages"}, and put it first on PATH or name it in FFMPEG_PATH.`;
}
