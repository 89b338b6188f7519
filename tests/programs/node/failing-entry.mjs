// An ES module is named by its URL in stack traces, and its exception counts as a rejection.
process.on('uncaughtException', (error, origin) => console.log(error.message, origin));
console.log(new Error().stack.includes(`at ${import.meta.url}:3:13`));
Error.prepareStackTrace = (error, [site]) => site.getFileName();
console.log(new Error().stack === import.meta.url);
setImmediate(() => {
  throw new Error('later');
});
throw new Error('entry');
