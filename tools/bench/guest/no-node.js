// Octane's zlib takes another path where it finds Node's globals.
require = undefined;
