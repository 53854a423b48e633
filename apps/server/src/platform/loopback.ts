/** Whether a host name or address plainly means the machine on which it is used. */
export const isLoopback = (host: string) =>
  /^(localhost(\.localdomain)?|(::ffff:)?127(\.\d{1,3}){3}|::1|(0+:){7}0*1)$/i.test(host);
