// Runs Azurite until standard input closes, and then lets it save its data and stop.
// That works on Windows, which has no signals, and also when railfn is killed.
const once = process.once.bind(process);

// A terminal sends Ctrl+C to Azurite too, but storage has to outlast the app that is still using it.
process.once = (event, listener) => (event === "SIGINT" ? process : once(event, listener));
process.on("SIGINT", () => {});
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

process.stdin.resume().on("close", () => {
  const hasStarted = process.emit("SIGTERM");
  setTimeout(() => process.exit(1), hasStarted ? 20000 : 0).unref();
});

process.argv.splice(1, 1);
require(process.argv[1]);
