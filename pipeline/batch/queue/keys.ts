/** The number is the version of the job format, so a worker only gets jobs that it can read. */
export const queueName = 'screencast-1';

/** BullMQ starts each of the queue's keys with this. Ours do too, so that one ACL pattern covers them all. */
export const keyPrefix = `bull:${queueName}:`;

export const heartbeatKey = `${keyPrefix}heartbeat`;
