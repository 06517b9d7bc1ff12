// ASP.NET Core Identity's API endpoints, with cookies or tokens, and antiforgery. Prints its port.
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.Options;

// Until the next validation, the cookie of a deleted account is taken as it is.
var interval = TimeSpan.FromMinutes(args.Contains("--lazy-validation") ? 30 : 0);
var builder = WebApplication.CreateBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
builder.Services.AddIdentityApiEndpoints<IdentityUser>().AddUserStore<Store>();
builder.Services.Configure<SecurityStampValidatorOptions>(o => o.ValidationInterval = interval);
builder.Services.AddAntiforgery(o => o.HeaderName = "X-XSRF-TOKEN");
builder.Services.AddAuthorization();
builder.Services.AddSingleton<IEmailSender<IdentityUser>, Mailer>();
builder.Services.AddCors();
builder.Services.AddSignalR();

var app = builder.Build();
if (args.Contains("--trusts-proxy"))
    app.UseForwardedHeaders(new() { ForwardedHeaders = ForwardedHeaders.All });
var origin = Environment.GetEnvironmentVariable("APP_ORIGIN");
app.UseCors(o => o.WithOrigins(origin).AllowAnyHeader().AllowAnyMethod().AllowCredentials());
var refusedTokens = new HashSet<string>();
app.MapGet("/refuse-my-token", (HttpRequest request) => refusedTokens.Add(request.Headers.Authorization));
app.Use((context, next) =>
{
    // A browser's WebSocket can't send a header.
    if (context.Request.Query.TryGetValue("access_token", out var token))
        context.Request.Headers.Authorization = $"Bearer {token}";
    if (!refusedTokens.Contains(context.Request.Headers.Authorization)) return next(context);
    context.Response.StatusCode = 401;
    return Task.CompletedTask;
});
app.UseAuthentication();
app.UseAuthorization();
app.MapIdentityApi<IdentityUser>();

app.MapGet("/antiforgery/token", (IAntiforgery antiforgery, HttpContext context) =>
    context.Response.Cookies.Append("XSRF-TOKEN", antiforgery.GetAndStoreTokens(context).RequestToken));
app.MapHub<LiveHub>("/api/hub").RequireAuthorization();
app.MapGet("/add-second-factor", (string secret) => Store.AddSecondFactor(secret));
app.MapGet("/last-mail", () => Mailer.LastMail);
// Stands for the half hour that passes.
app.MapGet("/validate-now", (IOptions<SecurityStampValidatorOptions> o) => o.Value.ValidationInterval = TimeSpan.Zero);
app.MapGet("/delete-accounts", Store.Users.Clear);
app.MapGet("/end-sessions", Store.EndSessions);

// Minimal routes that take JSON check no token by themselves.
var guarded = app.MapGroup("").RequireAuthorization().AddEndpointFilter(async (call, next) =>
{
    var antiforgery = call.HttpContext.RequestServices.GetRequiredService<IAntiforgery>();
    var hasToken = call.HttpContext.Request.Headers.Authorization.Count > 0;
    return hasToken || await antiforgery.IsRequestValidAsync(call.HttpContext) ? await next(call) : Results.BadRequest();
});
guarded.MapPost("/logout", (SignInManager<IdentityUser> signIns) => signIns.SignOutAsync());
guarded.MapGet("/api/link", (HttpRequest request) =>
    new { next = $"{request.Scheme}://{request.Host}/api/notes", language = $"{request.Headers.AcceptLanguage}" });
guarded.MapMethods("/api/notes", ["GET", "POST"], () => Array.Empty<string>());
guarded.MapMethods("/api/users", ["GET", "POST"], () => Array.Empty<string>())
    .RequireAuthorization(policy => policy.RequireUserName("admin"));

await app.StartAsync();
Console.WriteLine(new Uri(app.Urls.First()).Port);
await app.WaitForShutdownAsync();

class LiveHub : Hub
{
    public string WhoAmI() => Context.User.Identity.Name;
}
