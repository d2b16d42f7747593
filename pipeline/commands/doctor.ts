import path from 'node:path';
import { findBrowser } from '../../media/browser/find.js';
import { chooseMicrophone, thisPlatform, withDesktop } from '../../media/capture/system.js';
import { ScreencastError } from '../../media/errors.js';
import type { Toolchain } from '../../media/ffmpeg/index.js';
import { findToolchain, installAdvice, listing, runFfmpeg, versionIn } from '../../media/ffmpeg/index.js';
import { cacheFolder, scratchPath, tryWriting, withWorkspace, workFolder } from '../../media/files/index.js';
import { probeVideo, requireWorkingProbe } from '../../media/probe/index.js';
import { brokenRules, builtInPresets, videoCodecs } from '../../presets/index.js';
import { outdatedNote } from '../runtime/index.js';

/** One thing that {@link doctor} looked at. A warning limits some feature; a failure stops conversion. */
export interface Finding {
  name: string;
  status: 'ok' | 'warning' | 'failed';
  detail: string;
}

type Verdict = Omit<Finding, 'name'>;

const ok = (detail: string): Verdict => ({ status: 'ok', detail });

async function finding(name: string, onError: Finding['status'], examine: () => Promise<Verdict>): Promise<Finding> {
  try {
    return { name, ...(await examine()) };
  } catch (error) {
    if (!(error instanceof ScreencastError)) throw error;
    return { name, status: onError, detail: error.message };
  }
}

async function trialEncode(tools: Toolchain): Promise<Verdict> {
  const command = {
    inputs: ['color=size=64x64', 'sine'].map((url) => ({ url, options: ['-f', 'lavfi'] })),
    outputs: [{ url: 'trial', options: ['-t', '0.2', '-c:v', videoCodecs.h264.encoder, '-c:a', 'aac', '-f', 'mp4'] }],
  };
  const { video, audio } = await withWorkspace(async (cwd) => {
    await runFfmpeg(tools, command, { cwd });
    return probeVideo(tools.ffprobe.path, path.join(cwd, 'trial'));
  });
  return video.codec === 'h264' && video.times.length > 1 && audio.length === 1
    ? ok('a trial MP4 was encoded and read back')
    : { status: 'failed', detail: `The trial MP4 came out wrong. ${installAdvice()}` };
}

async function trialProbe({ ffprobe }: Toolchain): Promise<Verdict> {
  await requireWorkingProbe(ffprobe.path);
  return ok(`${versionIn(await listing(ffprobe.path, '-version'))} at ${ffprobe.path} (${ffprobe.from})`);
}

async function browserInUse(): Promise<Verdict> {
  const { name, version, path: file, snap } = await findBrowser();
  const limit = snap ? '\nIt is a snap, so an upload step can read only files in your home folder.' : '';
  return ok(`${version ? `${name} ${version}` : name} at ${file}${limit}`);
}

function presetSupport({ encoders }: Toolchain): Verdict {
  const faults = [...builtInPresets.values()].flatMap((preset) =>
    brokenRules(preset, encoders).map(({ message }) => `${preset.name}: its codec ${message}`),
  );
  return faults.length > 0
    ? { status: 'warning', detail: faults.join('\n') }
    : ok(`all ${builtInPresets.size} built-in ones can be encoded`);
}

/**
 * Checks this machine's tools and folders, and says what to do about each fault.
 * @example const { healthy, findings } = await doctor();
 * @throws No ScreencastError. A fault is a finding.
 */
export async function doctor(): Promise<{ healthy: boolean; findings: Finding[] }> {
  const findings = [
    await finding('ffmpeg', 'failed', async () => {
      const { version, ffmpeg, dialect, nonfree } = await findToolchain();
      const licence = nonfree ? `\nThis build is nonfree: you may use it, but not pass it on. ${installAdvice()}` : '';
      const detail = `${version} at ${ffmpeg.path} (${ffmpeg.from})${licence}`;
      return dialect.outdated ? { status: 'warning', detail: `${detail}\n${outdatedNote}` } : ok(detail);
    }),
  ];
  if (findings[0]?.status !== 'failed') {
    const tools = await findToolchain();
    findings.push(
      await finding('ffprobe', 'failed', () => trialProbe(tools)),
      await finding('encoding', 'failed', () => trialEncode(tools)),
      { name: 'presets', ...presetSupport(tools) },
      await finding('screen', 'warning', () =>
        withDesktop(tools, async ({ grabber }, { width, height }) => ok(`${width}x${height}, through ${grabber}`)),
      ),
      await finding('microphone', 'warning', async () =>
        ok(`${await chooseMicrophone(await thisPlatform(tools), undefined, tools)}`),
      ),
    );
  }
  findings.push(
    await finding('cache', 'warning', () => tryWriting(scratchPath(workFolder())).then(() => ok(cacheFolder()))),
    await finding('browser', 'warning', browserInUse),
  );
  return { healthy: findings.every(({ status }) => status !== 'failed'), findings };
}
