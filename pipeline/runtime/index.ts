// What one call of the library works with: its session, tasks and progress.

export { type Guard, guardOutputs, outputRefused } from './guard.js';
export { sessionModel } from './models.js';
export { Meter, type Task } from './progress.js';
export { outdatedNote, type Session, stoppable, withSession } from './session.js';
export { TaskGroup } from './task-group.js';
