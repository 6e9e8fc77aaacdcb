// The HTTP API's responses, and the types that the scripts share.

type Severity = "info" | "warning" | "critical";
type Measure = "bits" | "packets" | "flows";
type Rates = Record<Measure, number>;
type Query = Record<string, string | null | undefined>;
type Content = Node | string | null | undefined | false | 0 | Content[];

/** Start and end, in Unix milliseconds. */
type Period = [number, number];

interface Incident {
  id: string;
  state: "active" | "ended";
  start: string;
  end: string;
  detected: string;
  partition: string;
  severity: Severity;
  kind: string;
  vector: string | null;
  source: string | null;
  target: string | null;
  direction: string | null;
  peak_bps: number | null;
  peak_pps: number | null;
  usual_bps: number | null;
  votes: { method: string; score: number; threshold: number }[];
  evidence: Record<string, Record<string, string>>;
  summary: string;
}

interface Portion {
  name: string;
  share: number;
}

interface SampleFlow {
  start: string;
  src_ip: string;
  dst_ip: string;
  src_port: number | null;
  dst_port: number | null;
  protocol: string | null;
  packets: number | null;
  bytes: number | null;
}

interface Profile {
  sources: Portion[];
  source_networks: Portion[];
  source_ports: Portion[];
  target_ports: Portion[];
  packet_sizes: Portion[];
  timeline: { time: string; bps: number; pps: number }[];
  sample_flows: SampleFlow[];
}

interface IncidentDetail extends Incident {
  profile: Profile | null;
  verdict: { verdict: string; time: string; by: string } | null;
  filters: { tcpdump: string; nfdump: string; flowspec: string } | null;
}

interface IncidentPage {
  incidents: Incident[];
  next: string | null;
  partial?: boolean;
}
interface Point {
  time: string;
  peak: Rates;
  usual: Rates | null;
  margin: Rates | null;
  complete: boolean;
}
interface Series {
  step_seconds: number;
  points: Point[];
}
interface Talker {
  name: string;
  rates: Rates;
}
interface Talkers {
  sources: Talker[];
  targets: Talker[];
  ports: Talker[];
}
interface Ban {
  prefix: string;
  incident: string | null;
  until: string | null;
  by: string;
  dry_run: boolean;
}

interface Curve {
  name: string;
  /** "steps", "low" and "high" (band edges) are used only by the console. */
  role: "observed" | "expected" | "latest" | "steps" | "low" | "high";
  values: (number | null)[];
}

interface Mark {
  period: Period;
  tone: Severity | "incomplete";
}

interface Plot {
  kind: "time" | "day" | "scatter" | "bars";
  title: string;
  curves: Curve[];
  x: number[];
  unit: string;
  names?: string[];
  x_label?: string | null;
  has_counted_x?: boolean;
  threshold?: number | null;
  period?: Period;
  marks?: Mark[];
}

interface MethodView {
  method: string;
  waits_for: string | null;
  plots: Plot[];
}
interface Inspection {
  warm_up_bins_left: number;
  methods: MethodView[];
}

interface Exporter {
  address: string;
  protocol: string;
  vouched: boolean;
  last_heard: string;
  records_per_second: number;
  sampling: number | null;
  lost_datagrams: number;
  lost_records: number;
  skew_seconds: number | null;
}

interface Status {
  version: string;
  started: string;
  demo?: boolean;
  problems: string[];
  records: number;
  dropped: number;
  kernel_drops: number | null;
  listening: { address: string }[];
  exporters: Exporter[];
  partitions: { name: string; warm_up_bins_left: number }[];
  hosts: number;
  host_ranges: number[];
  mitigation?: { mode: string; dry_run: boolean; script?: object };
}

interface ClusterNode {
  address: string;
  status: string;
  roles: string[];
  leads: boolean;
  report: Status | null;
}

interface ReportData {
  version: string;
  inputs: string[];
  records: number;
  skipped: Record<string, number>;
  series: Series;
  columns: Plot[];
  incidents: { detail: IncidentDetail; flows_csv: string }[];
}

interface Route {
  path: string;
  query: Query;
}

/** A page. It is created for each visit, and refreshed when data may have changed. */
interface View {
  title: string;
  element: HTMLElement;
  refresh(): Promise<void>;
}

/** Where an incident's page gets its data: from the service, or from a report. */
interface IncidentSource {
  incident(id: string): Promise<IncidentDetail>;
  flowsCsv(id: string): Promise<string>;
  traffic(partition: string, period: Period): Promise<Plot[]>;
}
