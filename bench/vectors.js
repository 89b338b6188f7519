// Immutable vectors in a particle simulation: small classes, getters and short-lived objects.

class Vector {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y, this.z + other.z);
  }
  minus(other) {
    return new Vector(this.x - other.x, this.y - other.y, this.z - other.z);
  }
  times(factor) {
    return new Vector(this.x * factor, this.y * factor, this.z * factor);
  }
  dot(other) {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }
  get length() {
    return Math.sqrt(this.dot(this));
  }
}

class Particle {
  velocity = new Vector(0.5, 0.25, -0.5);
  constructor(position) {
    this.position = position;
  }
  attract(centre, step) {
    const offset = centre.minus(this.position);
    this.velocity = this.velocity.plus(offset.times(step / (1 + offset.length))).times(0.99);
    this.position = this.position.plus(this.velocity.times(step));
  }
}

function compute() {
  const particles = Array.from({ length: 200 }, (_, i) => new Particle(new Vector(i / 7, (i % 13) + 0.5, -i / 11)));
  for (let frame = 0; frame < 300; frame++) {
    const sum = particles.reduce((total, { position }) => total.plus(position), new Vector(0.5, 0.5, 0.5));
    const centre = sum.times(1 / particles.length);
    for (const particle of particles) particle.attract(centre, 0.05);
  }
  return Math.round(particles.reduce((total, particle) => total + particle.position.length, 0) * 1000);
}

function benchmarkFun() {
  const result = compute();
  if (result !== 4293386) throw new Error(`vectors gave ${result}`);
}

benchmarkFun();
