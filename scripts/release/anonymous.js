// Loaded first in each process that makes a record, so that no account's or machine's name is stored.
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

const account = os.userInfo();
os.hostname = () => 'example';
os.userInfo = () => ({ ...account, username: 'operator' });
syncBuiltinESMExports();
