// What the shim runs: the host, if it is fit to run. With --check, one line for lua/zigtidy/health.lua instead.
if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`Node ${process.versions.node} is too old: install Node 20 or later, or set \`node\``);
  process.exit(1);
}

const { ROOT, REMEDY, buildFault, buildObstacle } = require("./build-state");

const fault = buildFault();
if (process.argv.includes("--check")) {
  const obstacle = fault && buildObstacle();
  if (obstacle) console.log(`zigtidy:stuck:${fault}, and ${obstacle}; once that is mended, ${REMEDY}`);
  else console.log(fault ? `zigtidy:buildable:${fault}: ${REMEDY}` : "zigtidy:ok:");
} else if (fault) {
  console.error(fault);
  process.exitCode = 1;
} else {
  require(`${ROOT}/dist/host.js`).serve(require(`${ROOT}/dist/plugin.js`).register);
}
