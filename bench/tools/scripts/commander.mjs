import { Command, Option } from 'commander';
import { Ledger } from '../lib/ledger.js';

const program = new Command('ledger').version('1.0.0').description('Keeps accounts');
program
  .command('show <file>')
  .addOption(new Option('-o, --order <order>', 'of the lines').choices(['up', 'down']).default('up'))
  .action(async (file, { order }) => {
    const lines = (await Ledger.read(file)).statement();
    console.log((order === 'up' ? lines : lines.reverse()).join('\n'));
  });

await program.parseAsync();
program.outputHelp();
program.parse(['shwo'], { from: 'user' });
