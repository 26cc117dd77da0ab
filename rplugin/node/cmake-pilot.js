const path = require('node:path');

/**
 * The entry for Neovim's stock Node host. The bundle loads on the first message, so that
 * `:UpdateRemotePlugins` works before it has been built.
 *
 * @param {import('neovim').NvimPlugin} plugin
 */
module.exports = (plugin) => {
  /** @type {((message: unknown) => void) | undefined} */
  let receive;
  plugin.registerFunction('CMakePilotReceive', (/** @type {unknown[]} */ [message]) => {
    const folder = process.env.CMAKE_PILOT_DIST ?? path.join(__dirname, '..', '..', 'dist');
    /** @type {typeof import('../../src/host/main')} */
    const bundle = require(path.join(folder, 'host.js'));
    receive ??= bundle.attachPlugin(plugin.nvim);
    receive(message);
  });
};
