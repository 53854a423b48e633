import { join } from 'node:path';
import { componentId } from '@exx/config';
import { SERVERS_FOLDER, writeOnce } from '../installation/installation.ts';

const program = (names: string, parameters: string) =>
  `  Program ${names} Is\n    Define Data Parameter${parameters}\n    End-Define\n`;

/** The IDL of the programs that the demo's clients call, by library. */
const libraries: Record<string, string[]> = {
  PAYROLL: [
    `  /* Shared by the programs below
  Struct 'EMPLOYEE' Is
    Define Data Parameter
      1 Personnel-Id  (A8)
      1 Full-Name
        2 First-Name  (A20)
        2 Last-Name   (A30)
      1 Hired         (D)
    End-Define\n`,
    program(
      "'PAYSLIP' : 'GetPayslip'",
      `
      1 Personnel-Id  (A8)          In
      1 Period        (NU6)         In   /* YYYYMM
      1 Employee      ('EMPLOYEE')  Out
      1 Items         (/20)         Out
        2 Wage-Type   (A4)
        2 Amount      (P9.2)
      1 Net-By-Month  (P9.2/12)     Out
      1 Return-Code   (I4)          Out`,
    ),
    program(
      "'HIRE'",
      `
      1 Employee      ('EMPLOYEE')  In Out
      1 Salary        (P9.2)        In`,
    ),
  ],
  ORDERS: [
    program(
      "'NEWORDER' : 'PlaceOrder'",
      `
      1 Customer      (NU10)    In
      1 Positions     (/V100)   In
        2 Article     (A12)
        2 Quantity    (I2)
      1 Remark        (AV)      In
      1 Order-Number  (NU12)    Out`,
    ),
  ],
  ACCOUNTS: [
    program(
      "'BALANCE'",
      `
      1 Account   (A34)    In
      1 Balance   (P13.2)  Out
      1 Booked    (T)      Out`,
    ),
  ],
  PRICING: [
    program(
      "'QUOTE'",
      `
      1 Article   (A12)       In
      1 Prices    (P7.2/3,4)  Out  /* by region and volume
      1 In-Stock  (L)         Out`,
    ),
  ],
  CLAIMS: [
    program(
      "'ASSESS'",
      `
      1 Claim              In Out
        2 Claim-Id  (A16)
        2 Damage    (P9.2)
      1 Risk        (F8)   Out`,
    ),
  ],
  POLICIES: [
    program(
      "'POLREAD'",
      `
      1 Policy-Id  (A12)     In
      1 Holder     (A50)     Out
      1 Covers     (A8/V10)  Out`,
    ),
  ],
  LEDGER: [
    program(
      "'POSTING'",
      `
      1 Entries    (/2)     In
        2 Account  (NU8)
        2 Amount   (P13.2)
      1 Voucher    (NU10)   Out`,
    ),
  ],
  ARCHIVE: [
    program(
      "'FETCHDOC'",
      `
      1 Document-Id  (A20)  In
      1 Content      (BV)   Out`,
    ),
  ],
  INVOICES: [
    program(
      "'INVOICE'",
      `
      /* Sent by reliable RPC, so nothing comes back
      1 Order-Number  (NU12)  In
      1 Total         (P9.2)  In
      1 Due           (D)     In`,
    ),
  ],
  LETTERS: [
    program(
      "'SENDMAIL'",
      `
      1 Recipient  (A40/4)  In
      1 Body       (AV)     In`,
    ),
  ],
};

export const MAPPING_FOLDER = 'svm';
const TIMESTAMP_OFFSET = 276;
/** Only the place and form of the timestamp are published. The rest of an entry is the sandbox's own. */
const mappingEntry = (name: string, created: string) =>
  `${`PAYROLL${name}`.padEnd(TIMESTAMP_OFFSET)}${created} SANDBOX MAPPING\n`;

export async function layOutInterfaces(root: string): Promise<void> {
  for (const [name, parts] of Object.entries(libraries)) {
    await writeOnce(join(root, `EntireX/idl/${name.toLowerCase()}.idl`), `Library '${name}' Is\n${parts.join('\n')}`);
  }
  const payroll = join(root, SERVERS_FOLDER, componentId('RpcServerImsConnect', 'Payroll'));
  await writeOnce(
    join(payroll, MAPPING_FOLDER, 'PAYROLL.svm'),
    mappingEntry('PAYSLIP', '202603091412075') + mappingEntry('HIRE', '202601201003412'),
  );
}
