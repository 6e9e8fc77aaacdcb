using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Voting;

public sealed partial record Suspect
{
    private const string Reason = "Use Suspect.Source, Suspect.Target or Suspect.Link.";

    [Obsolete(Reason)]
    public Suspect(Role Role, Prefix? Key, Vote Vote)
        : this((SuspectKind)Role, Key, Vote)
    {
    }

    [Obsolete(Reason)]
    public Role Role
    {
        get => (Role)Kind;
        init => Kind = (SuspectKind)value;
    }

    // The released type was a positional record, for which the compiler generated this method.
    [Obsolete(Reason)]
    [CompilerGenerated]
    public void Deconstruct(out Role Role, out Prefix? Key, out Vote Vote) =>
        (Role, Key, Vote) = (this.Role, this.Key, this.Vote);
}
