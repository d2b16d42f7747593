import path from 'node:path';
import pLimit from 'p-limit';
import { fetchCachedFile, storeCachedFile, withWorkspace } from '../../../media/files/index.js';
import { hashData } from '../../../media/hash.js';
import type { Preset } from '../../../presets/index.js';
import { audioParts } from '../../edits/index.js';
import { performJob } from '../../execute/index.js';
import { browserType, type Clip, engineVersion, isStill, sourceLabel, videoLimit } from '../../model/index.js';
import { Meter, type Session, stoppable } from '../../runtime/index.js';
import type { EditorStatus } from '../protocol.js';
import type { Media } from './stills.js';

const proxyPreset: Preset = {
  version: 1,
  name: 'proxy',
  container: 'mp4',
  video: { codec: 'h264', maxWidth: 1920, maxHeight: 1920, frameRate: 'variable', keyframeInterval: 2, effort: 'fast' },
  audio: { codec: 'aac', sampleRate: 48_000, channels: 2, bitrate: 96_000 },
};

/** Whether a browser plays the source itself on the same clock, with the same picture and the same sound as a build has. */
function playsAsItIs({ spec, source, narration }: Clip): boolean {
  const { facts } = source;
  const { codec, interlaced, sizes, mirrored, times } = facts.video;
  const plain =
    codec === 'h264' && !interlaced && !sizes && !mirrored && Math.abs(facts.origin) + (times[0] ?? 0) < 0.05;
  return (
    plain &&
    browserType(facts) === 'video/mp4' &&
    !videoLimit(facts) &&
    source.file === sourceLabel(spec) &&
    facts.audio.length < 2 &&
    !narration &&
    !facts.cutShort
  );
}

/** The videos that the page plays: a source itself, or else a proxy, which is made in the background and cached. */
export class Videos {
  readonly status: EditorStatus['videos'] = {};
  /** By the last step of their URLs. */
  readonly files = new Map<string, string>();
  private readonly proxies = new Map<string, AbortController>();
  private readonly inTurn = pLimit(1);
  private readonly session: Session;
  private readonly onChange: () => void;

  constructor(session: Session, onChange: () => void) {
    this.session = session;
    this.onChange = onChange;
  }

  /** Prepares these, and stops work on any other. */
  prepare(all: ReadonlyMap<string, Media>): void {
    for (const [id, making] of this.proxies) {
      if (all.has(id) || this.status[id]?.url) continue;
      making.abort();
      this.proxies.delete(id);
    }
    for (const media of all.values()) {
      if (this.proxies.has(media.id) || (isStill(media.clip.spec) && !media.clip.narration)) continue;
      if (playsAsItIs(media.clip)) this.offer(media.id, media.id, media.clip.source.file);
      else this.makeProxy(media);
    }
  }

  /** The page also asks for this, when its browser turns out not to play a source. */
  makeProxy({ id, clip }: Media): void {
    if (this.proxies.has(id)) return;
    const making = new AbortController();
    this.proxies.set(id, making);
    const report = (status: EditorStatus['videos'][string]): void => {
      if (making.signal.aborted) return;
      this.status[id] = status;
      this.onChange();
    };
    report({ fraction: 0 });
    const session = {
      ...stoppable(this.session, making.signal),
      cache: false,
      meter: new Meter(({ fraction }) => report({ fraction })),
      note: String,
    };
    this.inTurn(async () => {
      const heard = clip.spec.edits.filter(({ kind }) => kind === 'narration' || kind === 'audioTracks');
      const key = hashData([
        'proxy',
        engineVersion,
        clip.source.identity,
        clip.source.facts.duration,
        clip.narration?.identity,
        audioParts(clip.spec, 'tracks')[0],
      ]);
      const proxy = path.join(session.workspace, `${id}.mp4`);
      if (!(await fetchCachedFile(key, proxy))) {
        const job = {
          clips: [{ source: clip.spec.source, edits: [...heard, { kind: 'captions' as const, cues: [] }] }],
          outputs: [{ file: proxy, preset: proxyPreset }],
          inputs: [],
        };
        await withWorkspace((workspace) => performJob(job, { ...session, workspace }, { force: true }));
        await storeCachedFile(key, proxy);
      }
      this.offer(id, `${id}-proxy`, proxy);
    }).catch((error: Error) => report({ problem: error.message }));
  }

  /** Resolves once no proxy is being made. */
  idle(): Promise<unknown> {
    return this.inTurn(String);
  }

  private offer(id: string, name: string, file: string): void {
    this.files.set(name, file);
    this.status[id] = { url: `video/${name}` };
    this.onChange();
  }
}
