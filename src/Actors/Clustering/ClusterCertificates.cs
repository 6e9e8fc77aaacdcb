using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace Anomaly.Actors.Clustering;

/// <summary>
/// Certificates for mutual TLS. Pod names change, so names are not checked: any node with a certificate from the
/// authority can join. Use an authority that signs for this cluster only.
/// </summary>
/// <param name="Own">This node's certificate, with its private key.</param>
public sealed record ClusterCertificates(X509Certificate2 Own, X509Certificate2Collection Authorities)
{
    /// <returns>
    /// Null if one of the cluster's authorities signed it, otherwise the reason. The operating system's authorities are
    /// not trusted.
    /// </returns>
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
