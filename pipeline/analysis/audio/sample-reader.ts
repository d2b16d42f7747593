/** Reads a stream of 32-bit samples in blocks of any length. */
export class SampleReader {
  private pending: Buffer = Buffer.alloc(0);
  private readonly stream: AsyncGenerator<Buffer>;

  constructor(stream: AsyncGenerator<Buffer>) {
    this.stream = stream;
  }

  /** A copy of the next values. They are 0 past the stream's end. */
  async read(count: number): Promise<Float32Array> {
    const values = new Float32Array(count);
    const bytes = Buffer.from(values.buffer);
    for (let filled = 0; filled < bytes.length; ) {
      if (this.pending.length === 0) {
        const { done, value } = await this.stream.next();
        if (done) break;
        this.pending = value;
      }
      const copied = this.pending.copy(bytes, filled);
      this.pending = this.pending.subarray(copied);
      filled += copied;
    }
    return values;
  }

  /** Reads to the end, so that a decoder can report any error. */
  async finish(): Promise<void> {
    while (!(await this.stream.next()).done);
  }

  async close(): Promise<void> {
    await this.stream.return(undefined);
  }
}
