import { clip, printable } from '../../../support/wording';
import type { NasDisk } from '../types';
import { type Container, isRunning } from './container';
import { Containers } from './containers';
import { Images } from './images';
import { type Network, Networks } from './networks';
import { Volumes } from './volumes';

const MOST_EDGES = 8;

/** All that the stand-in keeps. It is in memory alone. */
export class Engine {
  readonly containers = new Containers();
  readonly images = new Images((image) =>
    this.containers.all.filter((one) => one.image === image).map((one) => ({ id: one.id, isRunning: isRunning(one) })),
  );
  readonly networks = new Networks(({ name }) => this.running.filter((one) => one.networks.has(name)));
  readonly volumes = new Volumes((volume) =>
    this.containers.all.filter((one) => one.mounts.some((mount) => mount.volume === volume)),
  );
  onEdge?: (reason: string) => void;
  private readonly edges = new Set<string>();
  private readonly soughtNetworks = new Set<string>();

  constructor(
    readonly disk: NasDisk,
    private readonly hasOtherApps: boolean,
  ) {}

  get running(): Container[] {
    return this.containers.all.filter(isRunning);
  }

  noteEdge(reason: string): void {
    const text = printable(clip(reason, 200));
    if (this.onEdge) this.onEdge(text);
    else if (this.edges.size < MOST_EDGES) this.edges.add(text);
  }

  takeEdges(): string[] {
    // Compose looks for its own network before it makes it.
    for (const name of this.soughtNetworks)
      if (!this.networks.lookUp(name)) this.doubtAbsenceOf(`The network "${name}"`);
    this.soughtNetworks.clear();
    const edges = [...this.edges];
    this.edges.clear();
    return edges;
  }

  /** Call it before refusing something as missing that an app in `depends` may have made. */
  doubtAbsenceOf(thing: string): void {
    if (this.hasOtherApps) this.noteEdge(`${thing} may be another app's, and the rehearsal installs no other`);
  }

  /** A container that the package uses, but need not have made. */
  findNeighbour(reference: string): Container {
    if (!this.containers.lookUp(reference)) this.doubtAbsenceOf(`The container "${reference}"`);
    return this.containers.find(reference);
  }

  findNetwork(reference: string): Network {
    if (!this.networks.lookUp(reference) && this.soughtNetworks.size < MOST_EDGES) this.soughtNetworks.add(reference);
    return this.networks.find(reference);
  }
}
