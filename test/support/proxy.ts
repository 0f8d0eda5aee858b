import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterProcesses } from './processes.js';

/** A loopback proxy before a server of the test's own. Its `url` is the server's, with another port. */
export async function startProxy(target) {
  const url = new URL(target);
  const port = Number(url.port);
  const links = new Set();
  let [silent, cutting] = [false, false];
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (near) => {
    if (cutting) return void near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    const link = { silent, sockets: [near, far] };
    links.add(link);
    for (const [from, to] of [link.sockets, link.sockets.toReversed()])
      from
        .on('data', (bytes) => link.silent || to.write(bytes))
        .on('error', () => undefined)
        .on('end', () => link.silent || to.end())
        .on('close', () => link.silent || (to.destroySoon(), links.delete(link)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  url.port = server.address().port;
  const cut = () => {
    cutting = true;
    for (const { sockets } of links) for (const socket of sockets) socket.destroy();
  };
  afterProcesses(() => (cut(), server.close()));
  return {
    url: url.href,
    /** As in a failover: nothing more passes on any connection, and neither end is told. */
    silence() {
      silent = true;
      for (const link of links) link.silent = true;
    },
    /** As in a restart: connections are closed. */
    cut,
    /** New connections work again. Those that went silent stay so. */
    mend: () => void ([silent, cutting] = [false, false]),
  };
}
