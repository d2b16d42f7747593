// The part of the package that we use. It has no typings of its own.
declare module 'x11' {
  interface Client {
    screenNum: number | string;
    QueryPointer(window: number, callback: (error: unknown, reply?: { rootX: number; rootY: number }) => void): void;
    terminate(): void;
    on(event: 'error' | 'end', listener: (error: unknown) => void): void;
    stream: { destroy(): unknown };
    AllocID(): number;
    GetKeyboardMapping(first: number, count: number, callback: (error: unknown, keysyms: number[][]) => void): void;
    require(name: 'record', callback: (error: unknown, extension: RecordExtension) => void): void;
  }

  interface RecordExtension {
    CS: { AllClients: number };
    CreateContext(
      id: number,
      header: 0,
      clients: number[],
      ranges: { deviceEvents: { first: number; last: number } }[],
    ): void;
    EnableContext(id: number, onData: (reply: { data: Buffer }) => void, onEnd: (error: unknown) => void): void;
  }

  export interface Display {
    client: Client;
    min_keycode: number;
    max_keycode: number;
    screen: { root: number; pixel_width: number; pixel_height: number }[];
  }

  export function createClient(
    options: { display: string; shm: false },
    callback: (error: unknown, display?: Display) => void,
  ): Client;
}
