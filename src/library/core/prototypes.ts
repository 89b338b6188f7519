/** The well-known prototypes that are themselves functions or wrappers. realm.ts runs too early to finish them. */
import { PropertyFlag } from '../layout.generated';
import { defineValue } from './define';
import { adoptBehaviour } from './functions';
import { BooleanPrototype, FunctionPrototype, NumberPrototype, StringPrototype } from './realm';
import type { Dynamic } from './types';

adoptBehaviour(FunctionPrototype, () => undefined);
defineValue(FunctionPrototype, 'length', 0, PropertyFlag.Configurable);
defineValue(FunctionPrototype, 'name', '', PropertyFlag.Configurable);

(StringPrototype as Dynamic).$$primitive = '';
(NumberPrototype as Dynamic).$$primitive = 0;
(BooleanPrototype as Dynamic).$$primitive = false;
