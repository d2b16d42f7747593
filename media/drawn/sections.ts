/** A drawn video has a keyframe at these fixed times, so that a change in one place leaves the other chunks as they were. */
export const sectionSeconds = 10;
