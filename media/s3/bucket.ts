import { readFile } from 'node:fs/promises';
import * as s3 from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { readBytes } from '../files/paths.js';
import { md5, partBytes } from './parts.js';

export interface ObjectHeaders {
  contentType: string;
  cacheControl: string;
}

const bare = (etag = ''): string => etag.replaceAll('"', '');

/** One bucket of S3, or of a server that speaks its protocol. The client finds credentials as the AWS tools do, and retries. */
export class Bucket {
  private readonly client: s3.S3Client;
  private readonly Bucket: string;
  private readonly options: { abortSignal?: AbortSignal };

  private constructor(client: s3.S3Client, name: string, signal: AbortSignal | undefined) {
    this.client = client;
    this.Bucket = name;
    this.options = { abortSignal: signal };
  }

  static async open(name: string, endpoint: string | undefined, signal?: AbortSignal): Promise<Bucket> {
    // The client would warn of Node releases that it will stop supporting, which our users can do nothing about.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const region = await new s3.S3Client({}).config.region().catch(() => process.env.AWS_DEFAULT_REGION || 'us-east-1');
    const client = new s3.S3Client({
      region,
      endpoint,
      // Other servers seldom have a host name for each bucket.
      forcePathStyle: endpoint !== undefined,
      followRegionRedirects: endpoint === undefined,
      maxAttempts: Number(process.env.AWS_MAX_ATTEMPTS) || 6,
      // Several servers reject the CRC checksums that the client sends by default. Content-MD5 is sent instead.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
    });
    // The client asks for /BUCKET/ where the AWS tools ask for /BUCKET, and some servers check the signature against the latter.
    client.middlewareStack.add(
      (next) => (args) => {
        const request = args.request as { path: string };
        if (endpoint !== undefined && request.path.endsWith(`/${name}/`)) request.path = request.path.slice(0, -1);
        return next(args);
      },
      { step: 'build' },
    );
    return new Bucket(client, name, signal);
  }

  region(): Promise<string> {
    return this.client.config.region();
  }

  /** The ETag of every object under a prefix, by key. */
  async list(Prefix: string): Promise<Map<string, string>> {
    const found = new Map<string, string>();
    for await (const page of s3.paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.Bucket, Prefix },
      this.options,
    ))
      for (const { Key = '', ETag } of page.Contents ?? []) found.set(Key, bare(ETag));
    return found;
  }

  async read(Key: string): Promise<string | undefined> {
    return (
      await this.client.send(new s3.GetObjectCommand({ Bucket: this.Bucket, Key }), this.options)
    ).Body?.transformToString();
  }

  async put(
    Key: string,
    Body: Buffer,
    { contentType: ContentType, cacheControl: CacheControl }: ObjectHeaders,
  ): Promise<string> {
    const input = {
      Bucket: this.Bucket,
      Key,
      Body,
      ContentType,
      CacheControl,
      ContentMD5: md5(Body).toString('base64'),
    };
    return bare((await this.client.send(new s3.PutObjectCommand(input), this.options)).ETag);
  }

  /** Sends a file, in parts if it is large, and gives its ETag. Each part is held in memory, so that it can be sent again. */
  async putFile(
    Key: string,
    file: string,
    bytes: number,
    headers: ObjectHeaders,
    onSent: (bytes: number) => void,
  ): Promise<string> {
    const size = partBytes(bytes);
    if (bytes <= size) return this.put(Key, await readFile(file), headers).finally(() => onSent(bytes));
    const object = { Bucket: this.Bucket, Key };
    const start = new s3.CreateMultipartUploadCommand({
      ...object,
      ContentType: headers.contentType,
      CacheControl: headers.cacheControl,
    });
    const { UploadId } = await this.client.send(start, this.options);
    const limit = pLimit(3);
    let failed = false;
    const send = async (PartNumber: number): Promise<s3.CompletedPart> => {
      if (failed) return {};
      const at = (PartNumber - 1) * size;
      const Body = await readBytes(file, at, Math.min(size, bytes - at));
      const part = new s3.UploadPartCommand({
        ...object,
        UploadId,
        PartNumber,
        Body,
        ContentMD5: md5(Body).toString('base64'),
      });
      const { ETag } = await this.client.send(part, this.options);
      onSent(Body.length);
      return { PartNumber, ETag };
    };
    const sending = Array.from({ length: Math.ceil(bytes / size) }, (_, index) => limit(send, index + 1));
    try {
      const complete = new s3.CompleteMultipartUploadCommand({
        ...object,
        UploadId,
        MultipartUpload: { Parts: await Promise.all(sending) },
      });
      return bare((await this.client.send(complete, this.options)).ETag);
    } catch (error) {
      // A part that arrives after the abort would be kept, and charged for.
      failed = true;
      await Promise.allSettled(sending);
      await this.abort(Key, UploadId);
      throw error;
    }
  }

  /** Discards the parts that a killed run left for these keys. Some servers cannot list such parts, and then they stay. */
  async abortUnfinished(Prefix: string, keys: ReadonlySet<string>): Promise<void> {
    for (let markers = {}; ; ) {
      const listing = new s3.ListMultipartUploadsCommand({ Bucket: this.Bucket, Prefix, ...markers });
      const page = await this.client.send(listing, this.options).catch(() => undefined);
      for (const { Key = '', UploadId } of page?.Uploads ?? []) if (keys.has(Key)) await this.abort(Key, UploadId);
      if (!page?.IsTruncated) return;
      markers = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    }
  }

  /** Objects are deleted one by one, because a bulk delete needs a checksum on which servers disagree. */
  async delete(Key: string): Promise<void> {
    await this.client.send(new s3.DeleteObjectCommand({ Bucket: this.Bucket, Key }), this.options);
  }

  close(): void {
    this.client.destroy();
  }

  /** This runs after an interruption too. If it fails, the next upload tries again. */
  private async abort(Key: string, UploadId: string | undefined): Promise<void> {
    const command = new s3.AbortMultipartUploadCommand({ Bucket: this.Bucket, Key, UploadId });
    await this.client.send(command, { abortSignal: AbortSignal.timeout(5000) }).catch(() => undefined);
  }
}
