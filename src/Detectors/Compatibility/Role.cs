namespace Anomaly.Detectors.Voting;

/// <summary>The released name of <see cref="SuspectKind"/>, with the same values.</summary>
[Obsolete("Use Suspect.Source, Suspect.Target or Suspect.Link.")]
public enum Role
{
    Source = SuspectKind.Source,
    Target = SuspectKind.Target,
    Link = SuspectKind.Link,
}
