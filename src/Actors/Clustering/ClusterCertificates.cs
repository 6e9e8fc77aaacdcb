using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace Anomaly.Actors.Clustering;

/// <summary>
/// Mutual TLS. Pods have no lasting names, so whoever has a certificate of the authority is a member: the authority
/// must serve this cluster alone.
/// </summary>
/// <param name="Own">With its key.</param>
public sealed record ClusterCertificates(X509Certificate2 Own, X509Certificate2Collection Authorities)
{
    /// <returns>Null if the authority vouches for it. The system's authorities count for nothing.</returns>
    public string? ObjectionTo(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate) ? null : chain.ChainStatus.FirstOrDefault().StatusInformation?.Trim() ?? "";
    }

    internal DotNettySslSetup Setup() => new(
        Own,
        suppressValidation: false,
        requireMutualAuthentication: true,
        customValidator: (certificate, _, _, _, _) => certificate is not null && ObjectionTo(certificate) is null);
}
