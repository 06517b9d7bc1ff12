using System.Net;
using Microsoft.AspNetCore.Identity;

/// <summary>Keeps the last mail, in place of sending it.</summary>
class Mailer : IEmailSender<IdentityUser>
{
    public static string LastMail = "";

    public Task SendConfirmationLinkAsync(IdentityUser user, string email, string link) =>
        Send(email, $"http://localhost:4200/account/confirm-email{new Uri(WebUtility.HtmlDecode(link)).Query}");
    public Task SendPasswordResetCodeAsync(IdentityUser user, string email, string code) =>
        Send(email, $"http://localhost:4200/account/reset-password?email={Uri.EscapeDataString(email)}&code={code}");

    public Task SendPasswordResetLinkAsync(IdentityUser user, string email, string link) => Send(email, link);

    static Task Send(string email, string link) => Task.FromResult(LastMail = $"To {email}: {link}");
}
