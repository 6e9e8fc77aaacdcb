using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Admire;

/// <summary>
/// The evidence for one suspect address: the variant that voted, and the address's traffic in that bin.
/// </summary>
internal sealed record AdmireEvidence(AdmireVariant Variant, Vote Vote, HostTrafficProfile Profile)
{
    public Vote ToVote(SuspectKind kind, Address address, SketchLayout layout)
    {
        var label = HostLabelRules.LabelOf(Profile);
        Fact[] evidence =
        [
            new(kind == SuspectKind.Source ? "source" : "target", address.ToString()),
            new("category", WireName.Of(label.Category)),
            new("label", label.Text),
            new("variant", Variant.Name()),
            new("sketch", $"{layout.SubTrafficsPerHash}x{layout.CellsPerSubTraffic}"),
        ];
        return Vote with { Evidence = evidence };
    }
}
