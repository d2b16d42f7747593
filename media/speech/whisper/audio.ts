// What every Whisper model hears: 30 s of mono, which its encoder turns into 50 frames a second.

export const sampleRate = 16_000;
export const windowSeconds = 30;
export const windowSamples = windowSeconds * sampleRate;
export const frameSamples = 320;
export const frameSeconds = frameSamples / sampleRate;
export const windowFrames = windowSamples / frameSamples;
