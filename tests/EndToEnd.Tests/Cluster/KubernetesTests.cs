using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using k8s.Models;

namespace Anomaly.EndToEnd.Tests.Cluster;

[SupportedOSPlatform("linux")]
public sealed class KubernetesTests
{
    [KubernetesFact]
    public async Task The_pods_find_each_other_keep_non_members_out_and_only_the_majority_acts_in_a_partition()
    {
        var manifests = new Manifests("production");
        var detect = manifests.Named<V1StatefulSet>("anomaly").Spec;
        var ingest = manifests.Named<V1Deployment>("anomaly-ingest").Spec.Template;
        V1PodTemplateSpec[] templates = [.. Enumerable.Repeat(detect.Template, detect.Replicas!.Value), ingest];
        using var network = new PodNetwork(templates.Length);
        using var webhook = new WebReceiver(network.Host);
        await using var postgres = new PostgresServer { Address = $"{network.Host}" };
        await using var kubelet = new FakeKubelet(network, manifests, templates, $"""
            exporters: [{network.Host}]
            webhook: {webhook.Url}
            mitigate: blackhole
            gobgp: 127.0.0.1:50051
            gobgp-client: /run/config/gobgp
            bgp-refresh: 1s
            """);
        var routes = kubelet.Files.Write("routes", "");
        var client = kubelet.Files.Write("map/gobgp", $"#!/bin/sh\necho \"$POD_IP $*\" >> '{routes}'\n");
        File.SetUnixFileMode(client, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        await kubelet.StartAsync(await postgres.NewDatabaseAsync());
        var edge = kubelet.Pods[^1];
        await AssertOnlyMembersGetInAsync(new IPEndPoint(network.AddressOf(0), 4053), kubelet.Files);

        // The leader needs a route to re-announce, or the test cannot show that the minority announces nothing.
        using var first = edge.SendSynFlood("100.64.3.7");
        await edge.UntilAsync("a route", () => webhook.Posts.Count == 1 && Announcers(routes, "100.64.3.7").Length > 1);
        var leaderAddress = Announcers(routes, "100.64.3.7").Distinct().Single();
        var leader = Enumerable.Range(0, 3).Single(pod => $"{network.AddressOf(pod)}" == leaderAddress);
        network.CutOff(leader);
        await Task.Delay(500);
        await File.WriteAllTextAsync(routes, "");
        using var second = edge.SendSynFlood("100.64.9.9");

        Assert.Equal(1, await kubelet.Pods[leader].ExitStatusAsync());
        Assert.Contains("cut off from the majority", kubelet.Pods[leader].Log, StringComparison.Ordinal);
        await edge.UntilAsync(
            "the majority", () => webhook.Posts.Count > 1 && Announcers(routes, "100.64.9.9") is [_, ..]);
        network.Reconnect(leader);
        await kubelet.Pods[leader].StartAsync();
        await LoopbackCluster.UntilUpAsync(edge, members: 4);

        Assert.DoesNotContain(leaderAddress, Announcers(routes, " add "));
        Assert.Single(Announcers(routes, "100.64.3.7").Distinct());
        var alertedTargets = webhook.Posts.Select(post => post.Body.GetProperty("incident").Text("target"));
        Assert.Equal(["100.64.3.7", "100.64.9.9"], alertedTargets);
        Assert.Equal(2, (await kubelet.Pods[leader].IncidentsAsync()).Length);
    }

    [KubernetesFact]
    public void The_small_overlay_differs_in_nothing_that_the_program_sees_but_its_roles()
    {
        var (small, production) = (ContainerOf("small"), ContainerOf("production"));

        Assert.Equal(production.Args, small.Args);
        Assert.Equal(("ingest,detect", "detect"), (small.Env[0].Value, production.Env[0].Value));
        Assert.Equal(production.Env.Select(each => each.Name), small.Env.Select(each => each.Name));
    }

    private static V1Container ContainerOf(string overlay) =>
        new Manifests(overlay).Named<V1StatefulSet>("anomaly").Spec.Template.Spec.Containers.Single();

    private static string[] Announcers(string routes, string text) =>
        [.. File.ReadAllLines(routes).Where(line => line.Contains(text)).Select(line => line.Split(' ')[0])];

    private static async Task AssertOnlyMembersGetInAsync(IPEndPoint node, ScratchFolder files)
    {
        PodNetwork.Run($"'{Repository.PathOf("deploy/make-secrets")}' '{files.PathOf("stranger")}'");
        X509Certificate2 CertificateOf(string folder) =>
            X509Certificate2.CreateFromPemFile(files.PathOf($"{folder}/tls.crt"), files.PathOf($"{folder}/tls.key"));

        Assert.True(await StaysConnectedAsync(node, CertificateOf("secret"), TimeSpan.FromSeconds(1)));
        Assert.False(await StaysConnectedAsync(node, CertificateOf("stranger"), TimeSpan.FromSeconds(10)));
        Assert.False(await StaysConnectedAsync(node, certificate: null, TimeSpan.FromSeconds(10)));
    }

    private static async Task<bool> StaysConnectedAsync(IPEndPoint node, X509Certificate2? certificate, TimeSpan wait)
    {
        using var connection = new TcpClient();
        await connection.ConnectAsync(node);
        await using var tls = new SslStream(connection.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "anomaly-node",
                ClientCertificates = certificate is null ? null : [certificate],
                RemoteCertificateValidationCallback = (_, offered, _, _) => offered?.Subject == "CN=anomaly-node",
            });
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(wait) > 0;
        }
        catch (Exception ended) when (ended is IOException or AuthenticationException or TimeoutException)
        {
            return ended is TimeoutException;
        }
    }
}
