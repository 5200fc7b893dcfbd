// Echoes what each client sends. Prints its port.
const server = require("net").createServer((client) => {
  client.on("data", (bytes) => client.write(bytes));
  client.on("error", () => client.destroy());
});
server.listen({ host: "127.0.0.1", port: 0, backlog: 65535 }, () => console.log(server.address().port));
