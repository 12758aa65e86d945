// Prints what the parser of the map equation's web viewers makes of a file.
// Usage: node viewers.cjs FILE, with @mapequation/infomap-parser on NODE_PATH
const { parse } = require("@mapequation/infomap-parser");

const withLinks = true;
console.log(JSON.stringify(parse(require("fs").readFileSync(process.argv[2], "utf8"), undefined, withLinks)));
