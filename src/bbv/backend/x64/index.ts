export * from './code-space';
export * from './conventions';
export * from './describe';
export * from './frame-maps';
export * from './links';
export * from './slot-machine';
export * from './stopped-guest';
export * from './x64-backend';
