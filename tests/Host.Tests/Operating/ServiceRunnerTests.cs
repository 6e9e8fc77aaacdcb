using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Startup;
using Anomaly.Host.Terminal;
using Anomaly.Host.Tests.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Tests.Operating;

/// <summary>Runs alone, because only one service at a time can monitor the process's threads.</summary>
[CollectionDefinition(nameof(ServiceRunnerTests), DisableParallelization = true)]
[Collection(nameof(ServiceRunnerTests))]
public sealed class ServiceRunnerTests
{
    private readonly List<string> _events = [];
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    [Theory]
    [InlineData(false, "Worker failed (TimeoutException): stuck")]
    [InlineData(true, "receiver failed (TimeoutException): stuck")]
    public async Task A_failed_worker_ends_the_service_after_the_others_have_saved(bool isThread, string message)
    {
        await using var service = WithSaver(new Worker(async _ =>
        {
            await _started.Task;
            if (!isThread)
            {
                throw new TimeoutException("stuck");
            }

            new Thread(() => throw new TimeoutException("stuck")) { Name = "receiver" }.Start();
        })).Build();

        var failure = await Assert.ThrowsAsync<CommandException>(() => RunAsync(service));

        Assert.Equal((1, message), (failure.Status, failure.Message));
        Assert.Equal(["started", "saved"], _events);
    }

    [Fact]
    public async Task A_request_that_never_ends_does_not_cost_the_saving()
    {
        await using var service = WithSaver().Build();
        service.Application.MapGet("/stream", async (HttpResponse response, CancellationToken aborted) =>
        {
            await response.Body.FlushAsync(aborted);
            await Task.Delay(Timeout.Infinite, aborted);
        });
        var run = RunAsync(service);
        await _started.Task;
        using var stream = await service.Http.GetStreamAsync($"http://{service.Address}/stream");

        service.Application.Lifetime.StopApplication();

        await run;
        Assert.Equal(["started", "saved"], _events);
    }

    [Fact]
    public async Task A_port_in_use_is_reported_before_any_worker_starts()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        await using var service = WithSaver().Build($"http={taken.LocalEndpoint}");

        var failure = await Assert.ThrowsAsync<CommandException>(() => RunAsync(service));

        Assert.Contains($"{taken.LocalEndpoint}: the port is in use; stop", failure.Message, StringComparison.Ordinal);
        Assert.Empty(_events);
    }

    private Task RunAsync(TestWebHost service)
    {
        service.Application.Lifetime.ApplicationStarted.Register(_started.SetResult);
        return new ServiceRunner(service.Application).RunAsync(CancellationToken.None)
            .WaitAsync(TimeSpan.FromMinutes(1));
    }

    private TestWebHost WithSaver(Worker? other = null) => new()
    {
        Services = services => services
            .AddSingleton<IHostedService>(new Saver(_events))
            .AddSingleton<IHostedService>(other ?? new Worker(stop => Task.Delay(Timeout.Infinite, stop))),
    };

    private sealed class Worker(Func<CancellationToken, Task> work) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken) => work(stoppingToken);
    }

    private sealed class Saver(List<string> events) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => Note("started", cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Note("saved", cancellationToken);

        private Task Note(string what, CancellationToken timeout) => Task.Run(() => events.Add(what), timeout);
    }
}
