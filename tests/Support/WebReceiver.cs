using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;

namespace Anomaly.Tests.Support;

internal sealed record WebPost(string Path, string? Authorization, JsonElement Body, int Status);

/// <summary>A loopback web server that records the JSON posted to it.</summary>
internal sealed class WebReceiver : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<WebPost> _posts = new();

    public WebReceiver(IPAddress? address = null)
    {
        Url = $"http://{address ?? IPAddress.Loopback}:{FreePort.Next()}";
        _listener.Prefixes.Add(Url + "/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Url { get; }

    public int Status { get; set; } = 200;

    public Dictionary<string, string> Headers { get; } = [];

    public IReadOnlyList<WebPost> Posts => [.. _posts];

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                await AnswerAsync(await _listener.GetContextAsync());
            }
            catch (Exception gone) when (gone is HttpListenerException or IOException or ObjectDisposedException)
            {
                // The sender was killed, or the test is over.
            }
        }
    }

    private async Task AnswerAsync(HttpListenerContext context)
    {
        var (request, status) = (context.Request, Status);
        using var response = context.Response;
        var body = await JsonSerializer.DeserializeAsync<JsonElement>(request.InputStream);
        _posts.Enqueue(new WebPost(request.RawUrl!, request.Headers["Authorization"], body, status));
        response.StatusCode = status;

        // The listener now and then drops a connection that is used again at once.
        response.KeepAlive = false;
        foreach (var (name, value) in Headers)
        {
            response.Headers[name] = value;
        }
    }
}
