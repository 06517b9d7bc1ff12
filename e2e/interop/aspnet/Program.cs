// ASP.NET Core Identity's API endpoints, with cookies or tokens, and antiforgery. Prints its port.
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;

var builder = WebApplication.CreateBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
builder.Services.AddIdentityApiEndpoints<IdentityUser>().AddUserStore<Store>();
builder.Services.Configure<SecurityStampValidatorOptions>(o => o.ValidationInterval = TimeSpan.Zero);
builder.Services.AddAntiforgery(o => o.HeaderName = "X-XSRF-TOKEN");
builder.Services.AddAuthorization();
builder.Services.AddCors();

var app = builder.Build();
var origin = Environment.GetEnvironmentVariable("APP_ORIGIN");
app.UseCors(o => o.WithOrigins(origin).AllowAnyHeader().AllowAnyMethod().AllowCredentials());
app.UseAuthentication();
app.UseAuthorization();
app.MapIdentityApi<IdentityUser>();

app.MapGet("/antiforgery/token", (IAntiforgery antiforgery, HttpContext context) =>
    context.Response.Cookies.Append("XSRF-TOKEN", antiforgery.GetAndStoreTokens(context).RequestToken));
app.MapGet("/end-sessions", () =>
    Store.Users.ForEach(user => user.SecurityStamp = Guid.NewGuid().ToString()));

// Minimal routes that take JSON check no token by themselves.
var guarded = app.MapGroup("").RequireAuthorization().AddEndpointFilter(async (call, next) =>
{
    var antiforgery = call.HttpContext.RequestServices.GetRequiredService<IAntiforgery>();
    return await antiforgery.IsRequestValidAsync(call.HttpContext) ? await next(call) : Results.BadRequest();
});
guarded.MapPost("/logout", (SignInManager<IdentityUser> signIns) => signIns.SignOutAsync());
guarded.MapMethods("/api/notes", ["GET", "POST"], () => Array.Empty<string>());
guarded.MapMethods("/api/users", ["GET", "POST"], () => Array.Empty<string>())
    .RequireAuthorization(policy => policy.RequireUserName("admin"));

await app.StartAsync();
Console.WriteLine(new Uri(app.Urls.First()).Port);
await app.WaitForShutdownAsync();
