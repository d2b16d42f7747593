export type Fields = Record<string, string | undefined>;

/** What the packets of one stream add up to, in ticks of its time base. */
export class Track {
  count = 0;
  /** Packets that no edit list hides. */
  shown = 0;
  bytes = 0;
  start = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  lastDuration = 0;
  untimed = 0;
  /** The largest steps back and forward in decoding time. */
  back = 0;
  forward = 0;
  /** The sum of the packets' own durations. */
  played = 0;
  /** Byte positions: of the first packet, of the end of the last, and of each keyframe at which the clock starts again. */
  firstPosition = Number.NaN;
  endPosition = 0;
  readonly restarts: number[] = [];
  /** Where a change of format would show: the position of each keyframe of video, and of every eighth packet of audio. */
  readonly headers: number[] = [];
  private latest = Number.NEGATIVE_INFINITY;
  /** For video only. */
  readonly times: number[] = [];
  /** The size of each packet that is not a keyframe. */
  readonly sizes: number[] = [];
  readonly keyframes: { pts: number; dts: number; frame: number; packet: number; offset: number }[] = [];
  private previous = Number.NaN;

  add(packet: Fields): void {
    const [pts, dts] = [Number(packet.pts), Number(packet.dts)];
    const step = dts - this.previous;
    if (step < -this.back) this.back = -step;
    if (step > this.forward) this.forward = step;
    if (!Number.isNaN(dts)) this.previous = dts;
    this.locate(packet, pts);
    this.count += 1;
    // An edit list hides the packets marked D.
    if (packet.flags?.includes('D')) return;
    if (Number.isNaN(pts)) this.untimed += 1;
    else this.place(pts, dts, packet);
    this.bytes += Number(packet.size);
    this.shown += 1;
    this.played += Number(packet.duration) || 0;
  }

  private locate({ pos, size, flags, codec_type: type }: Fields, pts: number): void {
    const position = Number(pos);
    const keyframe = type === 'video' && flags?.includes('K');
    if (this.count === 0) this.firstPosition = position;
    if (position >= 0) this.endPosition = Math.max(this.endPosition, position + Number(size));
    if (keyframe || (type === 'audio' && this.count % 8 === 0)) this.headers.push(position);
    // No frame that is stored before a keyframe shows after it, unless the clock has started again.
    if (keyframe && pts < this.latest) {
      this.restarts.push(position);
      this.latest = pts;
    } else if (pts > this.latest) this.latest = pts;
  }

  private place(pts: number, dts: number, packet: Fields): void {
    this.start = Math.min(this.start, pts);
    if (pts >= this.last) [this.last, this.lastDuration] = [pts, Number(packet.duration) || 0];
    if (packet.codec_type !== 'video') return;
    if (packet.flags?.includes('K')) {
      this.keyframes.push({
        pts,
        dts: Number.isNaN(dts) ? pts : dts,
        frame: this.times.length,
        packet: this.count - 1,
        offset: this.bytes,
      });
    } else this.sizes.push(Number(packet.size));
    this.times.push(pts);
  }
}
