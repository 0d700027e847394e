using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Latchlight.Workbench;

/// <summary>Where the server listens, and whom it answers.</summary>
internal sealed class Access
{
    private const int MinTokenLength = 16;
    private const string Bearer = "Bearer ";

    private readonly string? _token;
    private readonly HashSet<string> _hostNames = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="SettingException">The address is not loopback and there is no token, or the token is weak.</exception>
    public Access(IPAddress address, string? token = null, string? hostName = null)
    {
        Address = address;
        _token = token;
        if (token is null && !IPAddress.IsLoopback(address))
        {
            throw new SettingException(
                Setting.None,
                $"Listening on {address} lets other machines in, so it needs a token. Set LATCHLIGHT_TOKEN, or give --token.");
        }

        if (token is not null && (token.Length < MinTokenLength || token.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw new SettingException(
                Setting.None,
                $"A token needs {MinTokenLength} or more ASCII characters and no spaces. 'openssl rand -hex 16' makes one.");
        }

        if (!IPAddress.IsLoopback(address))
            _hostNames.UnionWith([Environment.MachineName, $"{Environment.MachineName}.local"]);
        if (hostName is not null)
            _hostNames.Add(hostName);
    }

    public IPAddress Address { get; }

    public bool NeedsToken => _token is not null;

    /// <summary>Returns false if the request has been answered: a browser that signs in is sent on to the page.</summary>
    /// <exception cref="RefusalException">The request comes from another site, or lacks the token.</exception>
    public bool Admit(HttpContext context)
    {
        HttpRequest request = context.Request;
        RefuseOtherSites(request);
        if (_token is null)
            return true;

        // A browser shares cookies between the ports of a host.
        string cookie = $"latchlight-{context.Connection.LocalPort}";
        if (request.Path == "/" && IsToken(request.Query["token"]))
        {
            context.Response.Cookies.Append(cookie, _token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            context.Response.Redirect("/");
            return false;
        }

        string header = request.Headers.Authorization.ToString();
        bool isBearer = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        if (IsToken(isBearer ? header[Bearer.Length..] : request.Cookies[cookie]))
            return true;
        context.Response.Headers.WWWAuthenticate = "Bearer";
        throw new RefusalException(
            401, "The token is missing or wrong. Send 'Authorization: Bearer SECRET', or open /?token=SECRET.");
    }

    private void RefuseOtherSites(HttpRequest request)
    {
        // Another site can point a name of its own at this machine, but cannot pass for an IP address.
        string host = request.Headers.Host.ToString(), name = new HostString(host).Host;
        bool isOurs = IPAddress.TryParse(name, out IPAddress? address)
            ? IPAddress.IsLoopback(address) || !IPAddress.IsLoopback(Address)
            : _hostNames.Contains(name);
        if (!isOurs)
            throw new RefusalException(403, $"The Host {Printable.Quote(host)} is not this server. --host-name allows a name.");

        // HTTPS is what the page's own origin looks like behind a proxy.
        string origin = request.Headers.Origin.ToString();
        if (origin != "" && !((string[])[$"http://{host}", $"https://{host}"]).Contains(origin, StringComparer.OrdinalIgnoreCase))
            throw new RefusalException(403, $"The Origin {Printable.Quote(origin)} is another site. Use the workbench's page.");

        // An image or a script that another site embeds is fetched with no Origin.
        if (request.Path != "/" && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site")
            throw new RefusalException(403, "The request comes from another site. Use the workbench's own page.");
    }

    private bool IsToken(string? given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(_token!));
}
