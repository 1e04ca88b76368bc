// Loaded first by every thread. It stops any use of the network, and reports it on stderr.
const [net, dgram, dns, fs] = ['net', 'dgram', 'dns', 'fs'].map((name) => process.getBuiltinModule(name));

for (const [owner, name] of [
  [net.Socket.prototype, 'connect'],
  [net.Server.prototype, 'listen'],
  [dgram.Socket.prototype, 'send'],
  [dns, 'lookup'],
  [dns.promises, 'lookup'],
  [globalThis, 'fetch'],
]) {
  owner[name] = () => {
    fs.writeSync(2, `Network: ${name}\n`);
    throw new Error('No network.');
  };
}
