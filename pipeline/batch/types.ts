import type { ErrorCode } from '../../media/errors.js';
import type { PlannedStep, Progress } from '../model/api-types.js';

/** One source in one preset, or an input that could not be read at all. */
export interface BatchItem {
  source: string;
  status: 'written' | 'unchanged' | 'planned' | 'failed';
  file?: string;
  preset?: string;
  /** Seconds. */
  duration?: number;
  width?: number;
  height?: number;
  bytes?: number;
  /** Its page, where the batch publishes. */
  page?: string;
  /** In a dry run, the steps that make it. */
  steps?: PlannedStep[];
  error?: { code: ErrorCode; message: string };
  notes: string[];
}

/** How far a batch has come, overall and in each source that is being converted. */
export interface BatchProgress extends Progress {
  /** Sources. Those that were up to date from the start are not counted. */
  done: number;
  total: number;
  active: (Progress & { source: string })[];
}

/** What a batch did. A source that fails is a result, not an error. */
export interface BatchResult {
  items: BatchItem[];
  counts: Record<BatchItem['status'], number>;
  notes: string[];
  /** The index page, where the batch publishes. */
  page?: string;
}
