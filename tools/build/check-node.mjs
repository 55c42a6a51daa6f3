// Stops before an install or a build under a Node that the tools would fail on, with errors that do not say why.
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { URL } from 'node:url';

const { engines } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const [major, minor] = process.versions.node.split('.').map(Number);
// Each range is `^major.minor.0` or `>=major`.
const isMet = engines.node.split(' || ').some((range) => {
  const [least, leastMinor = 0] = range.match(/\d+/g).map(Number);
  return range.startsWith('>=') ? major >= least : major === least && minor >= leastMinor;
});
if (!isMet) {
  process.stderr.write(`Lowdown needs Node ${engines.node}, and this is Node ${process.versions.node}.\n`);
  process.exit(1);
}
