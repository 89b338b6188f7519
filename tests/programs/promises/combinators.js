const show = (name) => [(value) => print(name, JSON.stringify(value)), (error) => print(name, 'rejected', error)];
const later = (value) => Promise.resolve().then(() => value);

Promise.all([later(1), 2.5, 'three']).then(...show('all'));
Promise.all([]).then(...show('all of none'));
Promise.all([later(1), Promise.reject('no')]).then(...show('all'));
Promise.allSettled([later(1), Promise.reject('no')]).then(...show('allSettled'));
Promise.race([later('slow'), 'fast']).then(...show('race'));
Promise.any([Promise.reject(1), later(2)]).then(...show('any'));
Promise.any([Promise.reject(1), Promise.reject(2)]).catch((error) => print(error.name, error.message, error.errors));
Promise.all(5).catch((error) => print(error.name));
