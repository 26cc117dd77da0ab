// Makes the bundle. The plugin runs this too: it shows each line of stdout as progress, and stderr as the failure.
import { buildBundle } from './bundle/bundle.mjs';
import { main } from './script.mjs';

await main(async () => {
  await buildBundle(process.argv.includes('--quiet') ? undefined : console.log);
  return 0;
});
