/** The library's top levels, in the order in which the build runs them. */
import './core/index';
import './operators/index';
import './builtins/fundamental/index';
import './builtins/arrays/index';
import './builtins/control/index';
import './builtins/text/index';
import './builtins/numbers/index';
import './builtins/collections/index';
import './builtins/binary/index';
import './builtins/intl/index';
import './language/index';
import './host/index';
