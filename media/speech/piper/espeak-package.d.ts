declare module '@echogarden/espeak-ng-emscripten' {
  export default function load(): Promise<{
    HEAPU8: Uint8Array;
    eSpeakNGWorker: new () => {
      set_voice(name: string): number;
      /** Gives the address of a text that ends in a zero byte. */
      convert_to_phonemes(text: string, asIpa: boolean): { ptr: number };
    };
  }>;
}
